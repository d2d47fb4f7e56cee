"""What is said where a zone and the site's own bound part ways."""

import numpy as np
import pandas as pd
import pytest

from loadatlas.pipelines.maps.site import site_values

SITE = pd.DataFrame({"latitude": [47.3], "longitude": [31.3], "elevation_m": [500]})


class Scaled:
    """A run whose formulas are all raised or lowered."""

    def __init__(self, run, factor):
        self.run, self.factor, self.has = run, factor, run.has

    def table(self, name):
        table = self.run.table(name)
        return table.assign(minimum=self.factor * table["minimum"]) if name == "code_zones" else table


@pytest.mark.parametrize(
    ("margins", "words", "basis"),
    [
        (-0.1, "falls short of the best estimate", "site"),
        (0.2, "less than half the margin", "code_zone"),
        (0.9, "", "code_zone"),
        (15, "code zone is set by the land around", "code_zone"),
    ],
)
def test_a_formula_far_from_the_bound_is_pointed_out(atlas_run, margins, words, basis):
    site = site_values(atlas_run, SITE, ["snow"]).iloc[0]
    wanted = site["value"] + margins * (site["upper"] - site["value"])
    found = site_values(
        Scaled(atlas_run, wanted / site["code_zone_value"]), SITE, ["snow"], "code_zone"
    ).iloc[0]
    assert found["characteristic_basis"] == basis
    assert words in found["warning"]
    assert found["warning"].count("code zone") == bool(words)


def test_where_a_study_is_needed_nothing_is_said_of_zones(atlas_run):
    warning = site_values(atlas_run, SITE.assign(elevation_m=3000), ["snow"], "code_zone")["warning"][0]
    assert warning.count("A site study is needed") == 1
    assert "zone" not in warning


def test_a_plain_zone_one_long_step_too_high_is_pointed_out(tmp_path, upland, run_toml, without_print):
    settings = 'most_code_zones = 0\nzones.snow = [1500, 6000]\ndesign_by = "zone"\n'
    run = run_toml(upland.write(tmp_path), upland.project + settings)
    valley = site_values(run, SITE.assign(latitude=47, longitude=31, elevation_m=200)).iloc[0]
    assert valley["characteristic"] == 6000 > 1500 > valley["upper"]
    assert "own bound is much milder" in valley["warning"]


def test_the_sheet_prints_no_value_for_extrapolated_summits(tmp_path, upland, run_toml):
    stations = upland.stations(150).query("elevation_m < 700")
    run = run_toml(upland.write(tmp_path, stations), f"{upland.project}most_code_zones = 0\n")
    *_, milder, top = run.table("zones")["zone_value"]
    sheet = (run.folder / "maps/snow.svg").read_text(encoding="utf-8")
    assert f"&gt;\u202f{milder:g}" in sheet
    assert f"{top:g}</text>" not in sheet
    assert f"<!-- {top:g} -->" not in sheet


def test_towns_that_the_formulas_leave_short_are_named(tmp_path, upland, run_toml, without_print):
    """One zone cannot serve the snowy north-east and the rest, where most towns are."""
    stations = upland.stations()
    stations["snow_kpa"] *= np.exp(0.5 * (stations["longitude"] - 30))
    run = run_toml(
        upland.write(tmp_path, stations), f"{upland.project}most_code_zones = 1\nprobability = 0.6\n"
    )
    towns = run.table("town_values")
    (warning,) = (each for each in run.manifest["warnings"] if "fall short" in each)
    assert towns.query("value > code_zone_value")["town"].iloc[0] in warning
