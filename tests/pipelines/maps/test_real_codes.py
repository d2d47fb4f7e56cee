"""The values at a country's towns, beside those of its code."""

import pandas as pd

from loadatlas.pipelines.maps.site import site_values

COLUMNS = ["value", "upper", "characteristic", "zone_value", "code_zone_value"]


def project(folder):
    """The folder's own project, to be run from elsewhere."""
    lines = []
    for line in (folder / "project.toml").read_text(encoding="utf-8").splitlines():
        key, _, value = line.partition(" = ")
        if key in ("path", "boundary", "elevation"):
            lines.append(f"{key} = '{folder / value.strip(chr(34))}'")
        else:
            lines.append(line)
    return "\n".join(lines)


def ratios(run):
    towns = run.table("code_comparison")
    return towns[COLUMNS].div(towns["code_value"], axis="index")


def test_canada_by_name_stays_near_its_code(tmp_path, real_data, run_toml, without_print):
    folder = real_data / "weather/canada-nbc"
    run = run_toml(
        tmp_path,
        f"""
        name = "Canada"
        [[station_values]]
        path = '{folder}/sl50_rl50_for_maps.csv'
        load = "snow"
        column = "SL50 (kPa)"
        [map]
        country = "Canada"
        code_values = [{{ path = '{folder}/nbc_table_c2.csv', load = "snow", column = "Ss_kPa" }}]
        """,
    )
    found = ratios(run)
    assert len(found) == 644
    assert found["characteristic"].count() >= 641
    assert 1 < found["characteristic"].median() <= 1.5
    assert found["zone_value"].median() <= 2


def test_poland_stays_near_its_code_in_few_pieces(tmp_path, real_data, run_toml, without_print):
    run = run_toml(tmp_path, project(real_data / "weather/poland-imgw"))
    found = ratios(run).median()
    assert 1 < found["characteristic"] <= 1.45
    assert 1 < found["code_zone_value"] <= 1.65
    assert run.table("code_zones")["n_pieces"].sum() <= 15


def test_munich_and_garmisch_get_loads_of_the_order_of_dins(tmp_path, real_data, run_toml, without_print):
    """DIN EN 1991-1-3/NA puts Munich in zone 1a, and Garmisch in zone 3."""
    run = run_toml(tmp_path, project(real_data / "weather/germany-dwd"))
    towns = pd.DataFrame(
        {"latitude": [48.137, 47.492], "longitude": [11.575, 11.096], "elevation_m": [524, 705]}
    )
    t = ((towns["elevation_m"] + 140) / 760) ** 2
    din_pa = [1250 * (0.19 + 0.91 * t[0]), 1000 * (0.31 + 2.91 * t[1])]
    found = site_values(run, towns, ["snow"])
    assert (found["characteristic"] / din_pa).between(2 / 3, 1.5).all()
    assert (found["code_zone_value"] / din_pa).between(2 / 3, 2).all()
    areas = run.table("zones").groupby("load")["area_km2"]
    assert (areas.max() / areas.sum()).max() < 0.7
    assert (run.table("code_zones").groupby("load").size() > 1).all()
