import pandas as pd
import pytest

from loadatlas.outputs.store.reading import open_run
from loadatlas.pipelines.project.settings.records import read_fetch_tables
from loadatlas.pipelines.records.downloads import fetch_project


def names(folder):
    return sorted(path.name for path in (folder / "records").iterdir())


@pytest.mark.parametrize(
    ("keys", "numbers"),
    [
        ('country = "up"', [1, 2, 3]),
        ("box = [20, 50, 31, 53]", [1, 4]),
        ("box = [34, 40, 22, 60]", [2, 4]),
        ('country = "UP"\nbox = [20, 50, 31, 53]', [1]),
        ('country = "PL"\nstations = ["UPM00000003"]', [3, 4]),
        ('country = "UP"\nvariables = ["snow_depth"]\nmin_years = 20', [1, 2]),
    ],
)
def test_stations_are_chosen_by_country_box_or_name(fetch, tmp_path, keys, numbers):
    assert fetch(keys).code == 0
    folder = tmp_path / "noaa/ghcn-daily"
    assert sorted(int(name[3:11]) for name in names(folder)) == numbers
    assert sorted(f"{name}.dly" for name in pd.read_csv(folder / "stations.csv")["station_id"]) == names(
        folder
    )


def test_a_year_that_the_archive_lacks_is_absent_and_no_failure(fetch, tmp_path):
    result = fetch('source = "isd-lite"\ncountry = "UP"\nfirst_year = 2017')
    assert (result.code, result.err) == (0, "")
    assert "3 downloaded, 0 unchanged, 1 absent" in result.out
    assert names(tmp_path / "noaa/isd-lite") == [f"330010-99999-{year}.gz" for year in (2017, 2019, 2020)]


def test_options_need_no_project_and_a_malformed_id_is_passed_over(noaa, cli, tmp_path):
    result = cli(
        "fetch", "--base-url", noaa.url, "--source", "ghcn-hourly", "--box", "-10,50,31,51", "--out", tmp_path
    )
    assert result.code == 0, result.err
    assert names(tmp_path / "ghcn-hourly") == ["GHCNh_UPI0000UKAA_por.psv"]
    assert (tmp_path / "ghcn-hourly/stations.csv").read_text().splitlines()[
        1
    ] == "UPI0000UKAA,INVENTED,50.3,30.9,"


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("", "say what to fetch"),
        ('country = "UA"', "UP is Ukraine"),
        ('stations = ["UPM0000002"]', 'Did you mean "UPM00000002"'),
        ("box = [0, 0, 1, 1]", "no station of ghcn-daily fits"),
        ("box = [20, 53, 31, 50]", "west, south, east, north"),
        ('country = "UP"\nsource = "ghcn"', "is not known"),
        ('country = "UP"\nfirst_year = 1990', "applies to isd-lite only"),
    ],
)
def test_a_request_that_cannot_be_met_is_refused_with_the_remedy(fetch, keys, message):
    result = fetch(keys)
    assert result.code == 2
    assert message in result.err


def test_the_ukrainian_example_goes_from_fetch_to_results(noaa, enough_to_map, cli, repository, tmp_path):
    noaa.files = noaa.files | enough_to_map
    text = (repository / "examples/ukraine/project.toml").read_text(encoding="utf-8")
    project = tmp_path / "project.toml"
    project.write_text(text.replace("[[fetch]]\n", f'[[fetch]]\nbase_url = "{noaa.url}"\n'), encoding="utf-8")
    assert {table.base_url for table in read_fetch_tables(project)} == {noaa.url}
    assert set(fetch_project(project)["status"]) == {"downloaded", "absent"}
    result = cli("run", project, "--direct")
    assert result.code == 0, result.err
    run = open_run(tmp_path / "results")
    fitted = run.table("station_values").query("status == 'ok'")
    assert {("UPM00000001", "snow"), ("UPM00000002", "temperature_cold"), ("330010-99999", "wind")} <= set(
        zip(fitted["station_id"], fitted["load"], strict=True)
    )
    assert run.table("stations")["latitude"].notna().all()
    assert (run.folder / "maps/snow_zones.geojson").exists()
