import shutil

import numpy as np
import pandas as pd
import pytest

from loadatlas.datasets.errors import InputError
from loadatlas.outputs.sections import Grid
from loadatlas.pipelines.maps.site import site_values
from loadatlas.pipelines.report.contents import Contents
from loadatlas.pipelines.report.validation import validation_sections

pytestmark = pytest.mark.usefixtures("without_print")
COVARIATE = '[[map.covariates]]\npath = "inputs/{}.csv"\n'


def showers(latitude, longitude):
    """A pattern too fine for 60 stations to trace."""
    return np.exp(0.4 * np.sin(7 * latitude) * np.cos(5 * longitude))


def write(folder, upland, east=35):
    stations = upland.stations()
    stations["snow_kpa"] *= showers(stations["latitude"], stations["longitude"])
    upland.write(folder, stations)
    lat, lon = (each.ravel().round(2) for each in np.mgrid[45.5:49.6:0.05, 29.5:east:0.05])
    (folder / "inputs").mkdir()
    for name, values in (("model", showers(lat, lon)), ("noise", np.sin(31 * lat + 17 * lon))):
        pd.DataFrame({"lat": lat, "lon": lon, "v": values}).to_csv(folder / f"inputs/{name}.csv", index=False)
    return folder


def test_the_scores_show_what_each_covariate_adds_and_a_site_needs_only_the_run(tmp_path, upland, run_toml):
    run = run_toml(
        write(tmp_path, upland), upland.project + COVARIATE.format("model") + COVARIATE.format("noise")
    )
    scores = (
        run.table("map_scores").query("held_out == 'stations' and band == 'all'").set_index("without")["mae"]
    )
    assert scores[""] == run.table("map_validation").query("adopted")["mae"].item()
    assert scores["model"] > 2 * scores[""]
    assert scores["noise"] == pytest.approx(scores[""], rel=0.03)

    blocks = validation_sections(Contents(run))[0].blocks
    shown = {block.caption: block.rows for block in blocks if isinstance(block, Grid)}
    gains = {row[1]: float(row[3]) / float(row[4]) for row in shown["What each covariate adds"]}
    assert gains == pytest.approx((scores[["model", "noise"]] / scores[""]).to_dict(), rel=0.02)
    low = run.table("station_zones").query("elevation_m < 500")
    assert shown["Errors by height"][0][1:4] == ("under 500 m", "every tenth station", str(len(low)))
    assert shown["Errors over all stations"][1][1:3] == ("whole blocks", "60")

    shutil.rmtree(tmp_path / "inputs")
    (tmp_path / "terrain.csv").unlink()
    cells = run.table("grid").query("not extrapolated")
    found = site_values(run, cells)
    assert found["upper"].to_numpy() == pytest.approx(cells["upper"], rel=1e-9)
    truth = upland.snow_pa(cells["latitude"], cells["elevation_m"]) * showers(
        cells["latitude"], cells["longitude"]
    )
    assert np.abs(found["value"].to_numpy() / truth - 1).mean() < 0.04


def test_the_bands_of_the_scores_share_out_the_stations(atlas_run):
    scores = atlas_run.table("map_scores").query("load == 'snow'")
    assert scores.groupby(["held_out", "band"])["n_stations"].sum().tolist() == [60] * 6
    high = atlas_run.table("station_zones").query("load == 'snow' and 500 <= elevation_m < 1500")
    band = scores.query("held_out == 'stations' and band == 'elevation_m' and low == 500").iloc[0]
    assert band["coverage"] == (high["value"] <= high["held_out_upper"]).mean()
    assert band["squared_log_error"] == pytest.approx(
        (np.log(high["value"] / high["held_out_value"]) ** 2).mean()
    )


def test_a_covariate_that_misses_part_of_the_region_is_named_with_the_share(tmp_path, upland, run_toml):
    run = run_toml(write(tmp_path, upland, east=32), upland.project + COVARIATE.format("model"))
    share = run.table("map_predictor_grids").set_index("predictor")["share_missed"]["covariate.model"]
    assert share == pytest.approx(5.5 / 11.5, abs=0.03)
    assert any('"model"' in each and f"misses {share:.1%}" in each for each in run.manifest["warnings"])
    assert run.table("grid")["upper"].notna().all()


def test_two_covariates_of_one_name_are_refused(tmp_path, upland, run_toml):
    with pytest.raises(InputError, match='two are called "model"'):
        run_toml(write(tmp_path, upland), upland.project + 2 * COVARIATE.format("model"))


def test_the_terrain_predictors_can_be_switched_off(tmp_path, upland, run_toml, atlas_run):
    run = run_toml(upland.write(tmp_path), upland.project + "terrain_predictors = false\n")
    assert "effect.surroundings" in set(atlas_run.table("map_parameters")["name"])
    assert "effect.surroundings" not in set(run.table("map_parameters")["name"])
    assert not run.has("map_predictors")
