import json

import numpy as np
import pandas as pd
import pytest
import shapely

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.geography.districts import read_districts
from loadatlas.pipelines.maps.site import site_values


def rows(run, name, load="snow"):
    return run.table(name).query("load == @load").reset_index(drop=True)


def polygons(run, name):
    features = json.loads((run.folder / "maps" / name).read_bytes())["features"]
    return [(each["properties"], shapely.geometry.shape(each["geometry"])) for each in features]


def write_districts(path, boxes, key="name"):
    features = [
        {"type": "Feature", "properties": {key: name}, "geometry": shapely.box(*box).__geo_interface__}
        for name, box in boxes.items()
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return path


def test_a_site_gets_the_formula_of_the_polygon_around_it(atlas_run, upland):
    sites = upland.stations().assign(elevation_m=lambda frame: frame["elevation_m"] + 20)
    found = site_values(atlas_run, sites, ["snow"], "code_zone")
    for zone, shape in polygons(atlas_run, "snow_code_zones.geojson"):
        own = found[shapely.contains_xy(shape, found["longitude"], found["latitude"])]
        rise = np.maximum(own["elevation_m"] - zone["from_m"], 0) / zone["scale_m"]
        factor = {"linear": 1 + rise, "quadratic": 1 + rise**2, "exponential": np.exp(rise)}[zone["form"]]
        assert (own["code_zone"] == zone["code_zone"]).all()
        assert own["code_zone_value"].tolist() == pytest.approx((zone["minimum"] * factor).tolist())
    assert (found["characteristic"] == found["code_zone_value"]).all()
    truth = upland.snow_pa(found["latitude"], found["elevation_m"])
    assert (found["code_zone_value"] / truth).between(1, 1.25).all()


def test_the_sheets_show_the_formulas_and_the_change(atlas_run):
    sheet = (atlas_run.folder / "maps/snow_code_zones.svg").read_text(encoding="utf-8")
    assert all(formula in sheet for formula in rows(atlas_run, "code_zones")["formula"])
    assert "faded land" not in sheet
    assert "Change against the present code" in (atlas_run.folder / "maps/snow_change.svg").read_text("utf-8")


def test_the_change_is_that_of_the_characteristic_value(atlas_run):
    capital = rows(atlas_run, "code_comparison").iloc[0]
    site = site_values(atlas_run, pd.DataFrame({"latitude": [48], "longitude": [32]}), ["snow"]).iloc[0]
    assert capital["characteristic"] == site["characteristic"]
    assert capital["change_percent"] == pytest.approx(site["characteristic"] / 10 - 100)


def test_the_table_by_town_agrees_with_site(atlas_run, cli):
    town = rows(atlas_run, "town_values").query("town.str.startswith('Kryvy')").iloc[0]
    (found,) = cli("site", atlas_run.folder, "--town", "Кривий Ріг", "--load", "snow", "--json").json
    for name in ("elevation_m", "characteristic", "code_zone", "code_zone_value"):
        assert found[name] == pytest.approx(town[name])
    higher = cli("site", atlas_run.folder, "--town", "Kryvyi Rih", "--elevation", 300, "--json").json[0]
    assert (higher["elevation_m"], higher["value"] > found["value"]) == (300, True)
    assert cli("site", atlas_run.folder, "--town", "Kryvyi Rih", "--lat", 47).code == 2


def test_the_shares_are_those_of_the_drawn_polygons(tmp_path, upland, run_toml, without_print):
    """Three stations stand on peaks that the terrain does not show."""
    stations = upland.stations()
    stations.loc[:2, "elevation_m"] += 900
    stations.loc[:2, "snow_kpa"] *= np.exp(0.54)
    run = run_toml(upland.write(tmp_path, stations), f"{upland.project}most_code_zones = 0\n")
    listed, drawn = rows(run, "station_zones"), np.full(len(stations), np.nan)
    for zone, shape in polygons(run, "snow_zones.geojson"):
        drawn[shapely.contains_xy(shape, listed["longitude"], listed["latitude"])] = zone["zone_value"]
    assert listed["zone_value"].tolist() == drawn.tolist()
    assert (listed["standing"][:3] == "unsafe").all()
    shares = rows(run, "map_validation").iloc[0]
    assert shares["held_out_p1"] >= shares["p1"] == pytest.approx((listed["value"] > drawn).mean())
    assert not run.has("code_zones")
    with pytest.raises(InputError, match="has no code zones"):
        site_values(run, stations, design_by="code_zone")


def test_districts_get_zones_and_their_faults_are_named(tmp_path, upland, run_toml, without_print):
    boxes = {"South": (29, 45, 35, 47), "Middle": (30, 46.8, 34, 48), "North": (30, 48, 32, 49)}
    write_districts(tmp_path / "districts.geojson", boxes | {"Abroad": (40, 46, 41, 47)})
    settings = 'districts = "districts.geojson"\ndesign_by = "code_zone"\nzones.snow = [5000, 10000]\n'
    run = run_toml(upland.write(tmp_path), upland.project + settings)
    zones = rows(run, "district_zones").set_index("district")["code_zone"]
    assert zones["South"] < zones["Middle"] < zones["North"]
    points = pd.DataFrame({"latitude": [46.1, 47.05, 47.95, 48.05], "longitude": 31.9})
    found = site_values(run, points)
    assert found["code_zone"].tolist() == zones[["South", "Middle", "Middle", "North"]].tolist()
    assert set(found["characteristic_basis"]) == {"code_zone"}
    warnings = " ".join(run.manifest["warnings"])
    for part in ("South with Middle", "(beside Middle, North)", "get no zone: Abroad"):
        assert part in warnings
    assert "One zone, of 5000 Pa, holds 100%" in warnings
    assert "lie far above its bound" in warnings


def test_a_plain_gets_constant_zones_and_is_told_so(tmp_path, upland, run_toml, without_print):
    stations = upland.stations().query("elevation_m < 250")
    run = run_toml(upland.write(tmp_path, stations), upland.project)
    assert set(rows(run, "code_zones")["form"]) == {"constant"}
    assert any("too little relief" in warning for warning in run.manifest["warnings"])


def test_the_name_of_a_district_is_not_guessed(tmp_path):
    path = write_districts(tmp_path / "d.geojson", {"A": (0, 0, 1, 1), "B": (1, 0, 2, 1)}, key="GEN")
    assert [each.name for each in read_districts(path)] == ["A", "B"]
    with pytest.raises(InputError, match='no property "GNE"'):
        read_districts(path, "GNE")
    path.write_text(path.read_text().replace('"GEN"', '"BEZ": "Kreis", "GEN"'))
    with pytest.raises(InputError, match="any of BEZ, GEN could name the districts"):
        read_districts(path)


@pytest.mark.parametrize(("kind", "message"), [("LineString", "no polygon: A"), ("Poligon", "malformed")])
def test_a_district_without_an_area_is_not_dropped_in_silence(tmp_path, kind, message):
    path = write_districts(tmp_path / "d.geojson", {"A": (0, 0, 1, 1), "B": (1, 0, 2, 1)})
    path.write_text(path.read_text().replace("Polygon", kind, 1))
    with pytest.raises(InputError, match=message):
        read_districts(path)
