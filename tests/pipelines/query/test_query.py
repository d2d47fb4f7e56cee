import shutil

import pandas as pd
import pytest

from loadatlas import open_run, query_run
from loadatlas.outputs.store.sql import query_pieces


@pytest.fixture(scope="module")
def run(copy_small_project, tmp_path_factory):
    return copy_small_project(tmp_path_factory.mktemp("it's a folder")).run()


def test_sql_agrees_with_pandas(run):
    result = query_run(run.folder, "SELECT station_id, avg(value) AS value FROM Maxima GROUP BY 1 ORDER BY 1")
    expected = run.table("maxima").groupby("station_id", as_index=False)["value"].mean()
    pd.testing.assert_frame_equal(result, expected)


def test_piped_output_is_csv_in_which_formulas_stay_text(run, cli):
    assert (
        cli("query", run.folder, "select count(*) as n, '=1+1' as t from stations").out == "n,t\n16,'=1+1\n"
    )


def test_json_output(run, cli):
    assert cli("query", run.folder, "select count(*) as n from stations", "--json").json == [{"n": 16}]


def test_the_tables_can_be_listed_and_pivoted(run):
    assert set(query_run(run.folder, "show tables")["name"]) == set(run.table_names)
    assert len(query_run(run.folder, "pivot maxima on year using max(value) group by station_id")) == 16


@pytest.mark.parametrize(
    ("sql", "message"),
    [
        ("copy stations to '{file}'", "read-only"),
        ("drop view stations", "read-only"),
        ("set enable_external_access = true", "read-only"),
        ("explain analyze copy stations to '{file}'", "no file"),
        ("from read_csv('{file}')", "no file"),
        ("select 1; select 2", "exactly one"),
        ("", "exactly one"),
        ("from station_value", "station_values"),
        ("select valu from maxima", '"value"'),
        ("selec 1", "syntax error"),
        ("select station_id::int from stations", "SIM001"),
    ],
)
def test_anything_but_a_sound_query_is_refused(run, cli, tmp_path, sql, message):
    (file := tmp_path / "mine.csv").write_text("a\n1\n")
    outcome = cli("query", run.folder, sql.format(file=file))
    assert (outcome.code, outcome.out, file.read_text()) == (2, "", "a\n1\n")
    assert message in outcome.err


def test_a_folder_without_a_run_is_named(cli, tmp_path):
    outcome = cli("query", tmp_path, "select 1")
    assert (outcome.code, f"{tmp_path}: no published run" in outcome.err) == (2, True)


def test_sums_are_numbers(run, cli):
    sql = "select sum(1) as n, 0.1 as share, sum(1::hugeint << 100) as huge from stations"
    assert cli("query", run.folder, sql, "--json").json == [{"n": 16, "share": 0.1, "huge": 2.0**104}]
    assert query_run(run.folder, sql).dtypes.tolist() == ["int64", "float64", "float64"]


@pytest.mark.parametrize("count", [0, 1, 45_000])
def test_a_result_of_any_length_is_one_list_or_one_table(run, cli, count):
    sql = f"select range as n from range({count})"
    assert cli("query", run.folder, sql, "--json").json == [{"n": n} for n in range(count)]
    assert cli("query", run.folder, sql).out.split() == ["n", *map(str, range(count))]


def test_the_first_rows_of_an_endless_result_come_at_once(run):
    with query_pieces(run.folder, "from range(1_000_000_000_000)") as pieces:
        assert next(pieces)["range"][:2].to_pylist() == [0, 1]


def test_all_runs_give_a_value_s_history(small_project, cli):
    runs = [small_project.append("[publish]\nmax_change_percent = 1\n").run()]
    small_project.add_record_winter("SIM003")
    runs.append(small_project.run())
    chosen = "station_id = 'SIM003' and return_period_years = 50"
    sql = (
        f"select run_id, state, value from station_values join runs using (run_id) where {chosen} order by 1"
    )
    assert cli("query", small_project.results, sql, "--all-runs", "--json").json == [
        {
            "run_id": run.run_id,
            "state": state,
            "value": query_run(run.folder, f"from station_values where {chosen}")["value"].item(),
        }
        for run, state in zip(runs, ("latest", "held"), strict=True)
    ]


def test_all_runs_take_in_a_run_of_the_first_format(small_project, repository):
    new = small_project.run()
    old = open_run(next((repository / "tests/stored_runs/format_1").rglob("manifest.json")).parent)
    shutil.copytree(old.folder, small_project.results / "runs" / old.run_id)
    for table, runs in (("station_values", {old.run_id, new.run_id}), ("station_files", {new.run_id})):
        assert set(query_run(small_project.results, f"from {table}", all_runs=True)["run_id"]) == runs
