import numpy as np
import pandas as pd
import pytest
import xxhash

from loadatlas import explain_value, open_run, site_values

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("module_without_print")]

KYIV = {"latitude": 50.45, "longitude": 30.52}


@pytest.fixture(scope="module")
def project(copy_small_project, tmp_path_factory):
    project = copy_small_project(tmp_path_factory.mktemp("explain")).with_map()
    days = pd.read_csv(path := project.folder / "simulated_daily" / "SIM003.csv")
    days.loc[days["date"] == "2010-07-01", "snow_water_equivalent_mm"] = -40
    days[~days["date"].between("2011-11-01", "2012-04-01")].to_csv(path, index=False)
    project.append('most_code_zones = 0\n[[targeted_loads]]\nload = "snow"\n').run()
    return project


def test_a_station_s_value_can_be_worked_out_again_from_its_steps(project, cli):
    found = cli("explain", project.results, "--station", "SIM003", "--load", "snow", "--json").json
    steps = {step["name"]: pd.DataFrame(step["rows"]) for step in found["steps"]}
    maxima, level = steps["maxima"]["value"], steps["station_values"]["value"][0]
    frequency_factor = -np.sqrt(6) / np.pi * (np.euler_gamma + np.log(-np.log(0.98)))
    assert level == pytest.approx(maxima.mean() + frequency_factor * maxima.std(), rel=1e-3)
    assert steps["characteristic"]["characteristic"].item() >= level
    assert 2012 in steps["dropped_blocks"]["year"].tolist()
    assert -40 in steps["quality_flags"]["value"].tolist()
    (file,) = steps["station_files"].itertuples()
    assert file.hash == xxhash.xxh3_128_hexdigest((project.folder / file.path).read_bytes())
    assert (file.path, found["not_recorded"]) == ("simulated_daily/SIM003.csv", [])


def test_a_station_s_own_design_values_are_not_offered_where_a_map_gives_the_value(project):
    steps = {step.name: step for step in explain_value(project.results, "snow", station="SIM003").steps}
    (note,) = steps["design_values"].notes
    assert note.startswith("Do not design with these")
    assert f"is {steps['characteristic'].rows['characteristic'].item():.0f} Pa" in note


def site_at(results, station_id, load):
    stations = open_run(results).table("stations").query("station_id == @station_id")
    places = stations[["latitude", "longitude", "elevation_m"]]
    return site_values(results, places, [load])["characteristic"].item()


def test_a_targeted_load_at_a_station_starts_from_the_value_to_design_with(project):
    first, _, own, *_ = explain_value(project.results, "snow_targeted", station="SIM003").steps
    assert first.rows["characteristic"].item() == site_at(project.results, "SIM003", "snow_targeted")
    assert first.rows["characteristic"].item() > own.rows["value"].item()
    assert own.notes[0].startswith("Do not design with these")


def test_a_station_beyond_the_map_s_bound_shows_the_map_s_value_too(tmp_path, run_toml):
    rows = [(f"S{k}", 48 + k // 6 / 2, 30 + k % 6 / 2, 1000 + 7 * (k * 5 % 13)) for k in range(36)]
    stations = pd.DataFrame([*rows, ("deep", 49.01, 31.01, 3000)], columns=["station", "lat", "lon", "pa"])
    stations.to_csv(tmp_path / "given.csv", index=False)
    text = 'name = "a"\nstations.path = "given.csv"\nmap = { resolution_km = 40, elevation = false }\n'
    keys = 'path = "given.csv", load = "snow", column = "pa", unit = "Pa"'
    run = run_toml(tmp_path, f"{text}station_values = [{{ {keys} }}]\n")
    first = explain_value(run.folder, "snow", station="deep").steps[0]
    assert first.rows["characteristic"].item() == 3000
    assert f"more severe than the {site_at(run.folder, 'deep', 'snow'):.0f} Pa" in first.notes[-1]


def test_a_held_run_says_so_until_it_is_approved(small_project, cli):
    first = small_project.append("[publish]\nmax_change_percent = 1\n").run().run_id
    small_project.add_record_winter("SIM003")
    held = small_project.run().run_id
    asked = ("explain", small_project.results, "--station", "SIM003", "--run", held)
    out = cli(*asked).out
    assert out.splitlines()[1].startswith("This run is held, and not published.")
    assert "Do not design" not in out  # There is no map.
    assert "max_change_percent" in cli(*asked, "--json").json["held"][0]
    assert cli("approve", small_project.results).err == ""
    assert cli(*asked, "--json").json["held"] == []
    assert f"replaces the newer run {held}" in cli("approve", small_project.results, first).err


def test_a_part_of_an_id_is_answered_with_the_ids_that_hold_it(project, cli):
    outcome = cli("explain", project.results, "--station", "13")
    assert (outcome.code, outcome.err.count("SIM"), "SIM013" in outcome.err) == (2, 1, True)


def test_a_site_has_the_value_of_site_and_leads_to_its_weightiest_stations(project):
    steps = explain_value(project.results, "snow", **KYIV).steps
    first = {step.name: step.rows for step in reversed(steps)}
    expected = site_values(project.results, pd.DataFrame([KYIV]), ["snow"])["characteristic"].item()
    assert first["characteristic"]["characteristic"].item() == expected
    assert first["weights"]["weight"].abs().is_monotonic_decreasing
    traced = [step.station_id for step in steps if step.name == "station_files"]
    assert traced == first["weights"]["station_id"][:3].tolist()


def test_the_text_runs_from_design_to_files(project, cli):
    out = cli("explain", project.results, "--lat", 50.45, "--lon", 30.52).out
    words = (
        "simulated data",
        "Design values",
        "weigh most",
        "The fitted law",
        "each block",
        "simulated_daily/",
    )
    assert (places := [out.index(each) for each in words]) == sorted(places)


def test_a_run_of_the_first_format_says_what_it_did_not_record(repository, cli):
    for place in (["--station", "SIM001"], ["--lat", 50.45, "--lon", 30.52]):
        outcome = cli("explain", repository / "tests/stored_runs/format_1", *place)
        assert outcome.code == 0, outcome.err
        assert "which files each station's values came from" in outcome.out.partition("did not record:")[2]


def test_ready_made_values_and_maxima_lead_to_their_files(tmp_path, run_toml):
    (tmp_path / "given.csv").write_text("station,speed\nA,25\n")
    (tmp_path / "years.csv").write_text(
        "station,year,speed\n" + "".join(f"B,{1990 + k},{18 + k % 7}\n" for k in range(25))
    )
    keys = 'load = "wind_speed"\ncolumn = "speed"\nunit = "m/s"\n'
    text = f'name = "a"\n[[station_values]]\npath = "given.csv"\n{keys}[[maxima]]\npath = "years.csv"\n{keys}'
    run = run_toml(tmp_path, text)
    for station, path in (("A", "given.csv"), ("B", "years.csv")):
        steps = explain_value(run.folder, station=station).steps
        files = [step.rows["path"].tolist() for step in steps if step.name == "station_files"]
        assert files == [[path]] * len(files) != []
        assert sum(step.name == "maxima" for step in steps) == (len(files) if station == "B" else 0)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ([], "which place?"),
        (["--lat", 50], "which place?"),
        (["--station", "SIM003", "--lat", 50, "--lon", 30], "which place?"),
        (["--station", "SIM03"], "Did you mean"),
        (["--station", "SIM003", "--load", "snwo"], 'Did you mean "snow"'),
        (["--station", "SIM003", "--load", "wind"], "has no wind"),
        (["--lat", 50.45, "--lon", 30.52, "--load", "wind"], 'no map of "wind". Its maps are of snow'),
        (["--lat", 30.52, "--lon", 50.45], "look swapped"),
    ],
)
def test_a_wrong_question_is_refused(project, cli, options, message):
    outcome = cli("explain", project.results, *options)
    assert (outcome.code, outcome.out, message in outcome.err) == (2, "", True), outcome.err
