"""The quick parser gives what Arrow's gives, or nothing."""

import numpy as np
import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.records import read_records
from loadatlas.datasets.sources import Source
from loadatlas.datasets.tables.delimited import parse_in_one_go
from loadatlas.datasets.tables.narrow.rows import narrow_columns
from loadatlas.datasets.tables.numbers import USUAL_MISSING

HEADER = "header\n"
CELLS = st.from_regex(
    r"-?([0-9]{1,6}|[0-9]{0,2}\.[0-9]{1,3}|[0-9]{1,5}\.)", fullmatch=True
) | st.sampled_from(USUAL_MISSING)


def by_both(text, width, chosen):
    data, types = (HEADER + text).encode(), {k: pa.float64() if k else pa.string() for k in chosen}
    parsed = (
        narrow_columns(data, len(HEADER), width, types),
        parse_in_one_go(Source("a.csv", data), len(HEADER), ",", width, types),
    )
    # As text, so that NaN equals NaN and -0.0 differs from 0.0.
    return [each and [list(map(str, c.to_numpy(zero_copy_only=False))) for c in each] for each in parsed]


@st.composite
def tables(draw):
    width = draw(st.integers(2, 4))
    rows = draw(st.lists(st.lists(CELLS, min_size=width - 1, max_size=width - 1), min_size=2, max_size=6))
    clock, end = draw(st.sampled_from(["", " 06:00", "T06:00:00Z"])), draw(st.sampled_from(["\n", "\r\n"]))
    text = end.join(",".join([f"2001-02-{day:02}{clock}", *row]) for day, row in enumerate(rows, 1))
    chosen = draw(st.lists(st.integers(1, width - 1), min_size=1, unique=True))
    return text + draw(st.sampled_from([end, ""])), width, [0, *chosen]


@given(tables())
def test_a_time_and_short_numbers_are_parsed_as_by_arrow(table):
    quick, usual = by_both(*table)
    assert usual is not None
    assert quick == usual


@settings(max_examples=300)
@given(tables(), st.randoms(use_true_random=True))
def test_a_damaged_table_is_never_parsed_otherwise_than_by_arrow(table, random):
    text, width, chosen = table
    for _ in range(10):
        letters = list(text)
        for _ in range(random.randint(1, 3)):
            letter = random.choice([letters.pop(random.randrange(len(letters))), *',,\n\n\r".-+e/: 7é', ""])
            letters.insert(random.randrange(len(letters) + 1), letter)
        quick, usual = by_both("".join(letters), width, chosen)
        assert quick in (None, usual)


def test_every_number_is_rounded_as_by_python():
    digits = np.random.default_rng(0).integers(0, 10**6, 20_000)
    cells = [f"{number:06}"[: k % 7] + "." + f"{number:06}"[k % 7 :] for k, number in enumerate(digits)]
    cells += ["9999999", "-999999", "0", ".000001"]
    data = (HEADER + "".join(f"2001-02-03,{cell}\n" for cell in cells)).encode()
    (numbers,) = narrow_columns(data, len(HEADER), 2, {1: pa.float64()})
    assert numbers.to_pylist() == list(map(float, cells))


@pytest.mark.parametrize("cell", [".", "-", "-.", "1.2.3", "1-2", "--1", "-M", "1e3", "+1", " 1", "12345678"])
def test_any_other_cell_is_left_to_arrow(cell):
    quick, _ = by_both(f"2001-02-03,1\n2001-02-04,{cell}\n", 2, [0, 1])
    assert quick is None


def test_a_short_row_is_refused_though_a_long_one_makes_up_for_its_comma(tmp_path):
    rows = [f"2001-02-{day:02},{day},5" for day in range(1, 29)]
    rows[10], rows[20] = "2001-02-11,11", "2001-02-21,21,5,5"
    (path := tmp_path / "a.csv").write_text("\n".join(["date,snow_water_equivalent_mm,other_cm", *rows, ""]))
    with pytest.raises(InputError, match=r"line (12|22)"):
        read_records(path)
