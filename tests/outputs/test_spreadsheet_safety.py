import csv
import io
from datetime import datetime

import openpyxl
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from loadatlas.outputs.csv_text import write_csv
from loadatlas.outputs.workbook import workbook

FORMULAS = ["=1+1", "+SUM(A1)", "-2+3", "@A1", " =A1", "\t=A1"]
texts = st.text(st.characters(exclude_categories=["Cs", "Cc", "Cn"]) | st.sampled_from('\n",<&'), min_size=1)


def csv_rows(table):
    sink = io.BytesIO()
    write_csv(table, sink)
    return list(csv.reader(io.StringIO(sink.getvalue().decode(), newline="")))


def sheet_rows(table):
    return list(openpyxl.load_workbook(io.BytesIO(workbook({"sheet": table})))["sheet"].rows)


@pytest.mark.parametrize("formula", FORMULAS)
def test_a_formula_stays_text_in_csv(formula):
    assert csv_rows(pa.table({formula: [formula]})) == [[f"'{formula}"], [f"'{formula}"]]


def test_negative_numbers_and_ids_are_left_alone_in_csv():
    assert csv_rows(pa.table({"id": ["-12"], "value": [-3.5]})) == [["id", "value"], ["-12", "-3.5"]]


@given(st.lists(st.lists(st.integers(0, 9), max_size=2), min_size=1))
def test_empty_chunks_add_nothing_to_csv(chunks):
    table = pa.table({"n": pa.chunked_array(chunks, pa.int64())})
    assert csv_rows(table) == [["n"], *([str(n)] for chunk in chunks for n in chunk)]


@given(texts)
def test_the_standard_library_reads_back_any_text(text):
    assert csv_rows(pa.table({"name": [f"a{text}"], "n": [1]}))[1] == [f"a{text}", "1"]


@pytest.mark.parametrize("formula", FORMULAS)
def test_a_formula_stays_text_in_excel(formula):
    cell = sheet_rows(pa.table({"name": [formula]}))[1][0]
    assert (cell.value, cell.data_type) == (formula, "s")


@given(texts, st.floats(allow_nan=False, allow_infinity=False))
def test_openpyxl_reads_back_any_text_and_number(text, number):
    cells = sheet_rows(pa.table({"name": [text], "value": [number]}))[1]
    assert (cells[0].value, float(cells[1].value)) == (text, number)


def test_sheets_and_their_parts_share_texts_without_mixing_them_up():
    names = [f"station {k % 7001}" for k in range(25_000)]
    tables = {"a": {"id": names, "unit": ["id"] * len(names)}, "b": {"unit": names[::-1]}}
    content = workbook({name: pa.table(columns) for name, columns in tables.items()})
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    for name, columns in tables.items():
        read = zip(*book.get_sheet_by_name(name).to_python(), strict=True)
        assert {header: cells for header, *cells in read} == columns


def test_a_second_reader_sees_types_gaps_and_leading_zeros():
    columns = {
        "id": ["007", None],
        "x": [float("nan"), 2.5],
        "ok": [True, None],
        "t": [datetime(2001, 2, 3), None],
    }
    book = CalamineWorkbook.from_filelike(
        io.BytesIO(workbook({"a": pa.table(columns), "b": pa.table(columns)[:0]}))
    )
    rows = book.get_sheet_by_name("a").to_python()
    assert [row[:3] for row in rows] == [["id", "x", "ok"], ["007", "", True], ["", 2.5, ""]]
    assert rows[1][3].startswith("2001-02-03")
    assert book.get_sheet_by_name("b").to_python() == [list(columns)]
