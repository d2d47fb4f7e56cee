"""Eurocode snow and wind against the library desssign, whose answers record_peer.py stored."""

import csv
import math
from itertools import chain
from pathlib import Path

import pytest

with Path(__file__).with_name("desssign_sweep.csv").open() as file:
    SWEEP = list(csv.DictReader(file))


@pytest.mark.parametrize("number", range(0, len(SWEEP), 2))
def test_snow_and_every_roof_zone_agree_with_an_independent_library(load, number):
    across, along = SWEEP[number : number + 2]
    given = {key: float(across[key]) for key in ("width", "length", "height", "pitch", "parapet", "speed")}
    loads = load(
        "eurocode",
        snow=float(across["ground_pa"]),
        speed=given["speed"],
        terrain=across["terrain"],
        roof="gable" if given["pitch"] else "flat",
        pitch_deg=given["pitch"],
        dynamic_factor=1,
        **{f"{key}_m": given[key] for key in ("width", "length", "height", "parapet")},
    )
    assert loads.summary.roof_snow_serviceability_pa == pytest.approx(float(across["snow_pa"]), abs=0.06)
    assert loads.summary.wind_serviceability_pa == pytest.approx(float(across["peak_pa"]), abs=0.06)
    for row in (across, along):
        cases = [case for case in loads.cases if case.wind_from == row["side"]]
        roofs = [[zone for zone in case.zones if zone.surface == "roof"] for case in cases]
        ours = {zone.label: [0, math.inf, -math.inf] for zone in roofs[0]}
        for zone in roofs[0]:
            ours[zone.label][0] += (zone.first_m[1] - zone.first_m[0]) * (zone.second_m[1] - zone.second_m[0])
        for zone in chain(*roofs):
            found, outer = ours[zone.label], zone.coefficients[0] * zone.base_pa
            found[1:] = min(found[1], outer), max(found[2], outer)
        theirs = {label: list(map(float, rest)) for label, *rest in map(str.split, row["zones"].split("; "))}
        assert ours.keys() == theirs.keys()
        for label, found in ours.items():
            assert found == pytest.approx(theirs[label], abs=0.06), (given, row["side"], label)
