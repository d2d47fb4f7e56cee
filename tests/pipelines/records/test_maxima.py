import numpy as np
import pytest

from loadatlas.datasets.worked import worked_path
from loadatlas.pipelines.loads.units import in_load_unit


@pytest.fixture
def project(tmp_path):
    def write(table, keys='load = "snow"'):
        (tmp_path / "maxima.csv").write_text(table, encoding="utf-8")
        text = f'name = "test"\n[[maxima]]\npath = "maxima.csv"\n{keys}\n'
        (tmp_path / "project.toml").write_text(text, encoding="utf-8")
        return text

    return write


def test_a_bare_series_gives_mariupols_printed_snow_load(project, run_toml, tmp_path):
    run = run_toml(
        tmp_path, project(worked_path("mariupol_snow").read_text(), 'load = "snow"\nstation_id = "M"')
    )
    row = run.table("station_values").query("return_period_years == 50").iloc[0]
    assert (row["station_id"], row["n_blocks"]) == ("M", 37)
    assert row["value"] == pytest.approx(709, abs=2)


@pytest.mark.parametrize(
    ("load", "unit", "given", "expected"),
    [
        ("snow", "mm", 100, 980.665),
        ("snow", "cm", 10, 980.665),
        ("snow", "kgf/m2", 100, 980.665),
        ("snow", "kPa", 1.2, 1200),
        ("snow", "psf", 20, 957.605),
        ("wind", "m/s", 20, 244),
        ("wind", "km/h", 72, 244),
        ("wind_gust", "0.1 m/s", 385, 38.5),
        ("ice_weight", "kg/m", 2, 19.6133),
        ("ice_weight", "g/m", 2000, 19.6133),
        ("snow", "mm w.e.", 100, 980.665),
        ("temperature_cold", "F", -40, -40),
    ],
)
def test_units(load, unit, given, expected):
    assert in_load_unit(np.array([given]), unit, load) == pytest.approx([expected])


def test_winters_gaps_and_impossible_values(project, first_stage, tmp_path):
    rows = [
        "Станція;Зима;Запас води, мм",
        "007;1998/99;10,5",
        "007;1999/00;",
        "007;2000-2001;-1",
        "8;1999;20",
    ]
    run = first_stage(tmp_path, project("\n".join(rows)))
    assert run.table("maxima")[["station_id", "year"]].to_numpy().tolist() == [["007", 1999], ["8", 1999]]
    assert run.table("maxima")["value"].tolist() == pytest.approx([102.97, 196.13], abs=0.01)
    assert run.table("dropped_blocks")["year"].tolist() == [2000, 2001]
    assert run.table("quality_flags")["check"].tolist() == ["physical_range"]


def test_dates_name_the_winter(project, first_stage, tmp_path):
    run = first_stage(tmp_path, project("date,load_pa\n2001-02-10,300\n2001-12-28,500\n"))
    assert run.table("maxima")["year"].tolist() == [2001, 2002]


def test_a_far_outlier_is_fitted_with_a_warning(project, first_stage, tmp_path):
    run = first_stage(tmp_path, project("\n".join(["load_pa", *map(str, range(300, 600, 20)), "5200"])))
    assert run.table("maxima")["value"].max() == 5200
    assert run.table("quality_flags")[["value", "action"]].to_numpy().tolist() == [[5200, "doubted"]]
    assert any("Doubted values" in warning for warning in run.records[0].warnings)


@pytest.mark.parametrize(
    ("table", "keys", "message"),
    [
        ("year,snow\n2000,5\n", "", 'the unit of the column "snow" is not stated'),
        ("year,snow\n2000,5\n", 'unit = "m/s"', "is a unit of speed"),
        ("year,snow\n2000,5\n", 'unit = "furlong"', 'the unit "furlong" is not known'),
        ("year,snow_mm\n2000,5\n", 'column = "snw_mm"', 'Did you mean "snow_mm"'),
        ("year,snow_depth_cm\n2000,5\n", "", "reads as a depth of snow"),
        ("station,year,snow_mm\nA,2000,5\n", 'column = "*"', "needs a column of years"),
        ("snow_m\n4\n12\n25\n31\n", "", "3 of its 4 values are physically impossible"),
        ("year,snow_mm\n2000,5\n2000,6\n", "", "line 3: a second value"),
        ("year,snow_mm\n2000,5\n2000/05,6\n", "", 'line 3: "2000/05" in column "year" is not a year'),
        ("station,year,snow_mm\nA,2000,5\n,2001,6\n", "", 'line 3: the column "station" is empty'),
        ("where,snow_mm\nA,1\nA,2\nB,3\nB,4\n", "", 'Set station_column = "where"'),
        ("year,snow_mm\n2000,5\n", '[[maxima]]\npath = "*.csv"\nload = "snow"', "for the same years"),
    ],
)
def test_what_could_give_a_wrong_load_is_refused(project, refusal, table, keys, message):
    project(table, f'load = "snow"\n{keys}')
    assert message in refusal()


def test_maxima_fill_in_for_missing_records_but_are_not_mixed_with_them(network, refusal):
    (network.folder / "old.csv").write_text("station,year,snow_mm\nA,1950,50\nA,1951,70\n")
    ready_made = '[[maxima]]\npath = "old.csv"\nload = "snow"'
    network.project(ready_made)
    assert "[[records]] also gives snow at A" in refusal()
    network.records["A"]["water"] = float("nan")
    loads = network.run(ready_made).table("station_loads").query("station_id == 'A' and load == 'snow'")
    assert loads["observed_years"].tolist() == [2]


@pytest.mark.parametrize(
    ("table", "keys"),
    [
        ("year,A,33345\n2000,1,3\n2001,2,\n2002,0,4\n", 'column = "*"'),
        ("Станція;1999/00;2000/01;2001/02\nA;1;2;0\n33345;3;;4\n", ""),
    ],
    ids=["stations across", "years across"],
)
def test_wide_tables(project, first_stage, tmp_path, table, keys):
    maxima = first_stage(tmp_path, project(table, f'load = "ice"\nunit = "mm"\n{keys}')).table("maxima")
    assert maxima[["station_id", "year", "value"]].to_numpy().tolist() == [
        ["33345", 2000, 3],
        ["33345", 2002, 4],
        ["A", 2000, 1],
        ["A", 2001, 2],
        ["A", 2002, 0],
    ]


def test_the_file_may_place_its_stations(project, first_stage, tmp_path):
    run = first_stage(tmp_path, project("station,lat,lon,year,swe_mm\nB,50,30,2000,5\nA,48,35,2000,6\n"))
    assert run.table("stations").set_index("station_id")["latitude"].to_dict() == {"A": 48, "B": 50}


def test_greatest_depths_take_the_density_model(project, first_stage, refusal, tmp_path):
    table = "year,depth_cm\n2000,50\n2001,0\n2002,-1\n2003,\n"
    run = first_stage(tmp_path, project(table, 'load = "snow_depth"'))
    # By JCSS, half a metre of snow weighs 2.047 kN/m³.
    assert run.table("maxima")["value"].tolist() == pytest.approx([1023.5, 0], abs=0.5)
    assert any("derived from depth (jcss)" in each for each in run.records[0].warnings)
    project(table, 'load = "snow_depth"\n[loads.snow]\ndensity_model = "sturm"\nsnow_class = "taiga"')
    assert "Choose from: jcss" in refusal()


def test_gusts_give_a_wind_pressure_only_through_a_gust_factor(project, first_stage, tmp_path):
    table = "year,gust_mps\n2000,30\n"
    run = first_stage(tmp_path, project(table, 'load = "wind"'))
    assert run.table("maxima")["load"].tolist() == ["wind_gust"]
    assert "set gust_factor" in run.records[0].warnings[0]
    run = first_stage(tmp_path, project(table, 'load = "wind"\n[loads.wind]\ngust_factor = 1.5'))
    assert run.table("maxima").set_index("load")["value"].to_dict() == {"wind": 244, "wind_gust": 30}


@pytest.mark.parametrize(("fit_to", "factor", "power"), [("pressure", 0.61, 2), ("speed", 1, 1)])
def test_winds_are_corrected_as_records_are(project, first_stage, tmp_path, fit_to, factor, power):
    keys = f"""load = "wind"
        [loads.wind]
        fit_to = "{fit_to}"
        averaging_factor = 1.06
        anemometers = [{{ station = "A", since = 2001-01-01, anemometer_height_m = 4 }}]"""
    run = first_stage(tmp_path, project("station,year,v_mps\nA,2000,20\nA,2001,20\nB,2001,20\n", keys))
    speeds = 20 * 1.06 * np.array([1, np.log(10 / 0.05) / np.log(4 / 0.05), 1])
    assert run.table("maxima")["value"].tolist() == pytest.approx(factor * speeds**power)
    assert run.table("maxima")["derived"][1] == "means times 1.06; corrected to 10 m over open terrain"


def test_a_threshold_model_says_that_it_needs_records(project, first_stage, tmp_path):
    run = first_stage(
        tmp_path, project("load_pa\n300\n", 'load = "snow"\n[loads.snow]\ndistribution = "gpd"')
    )
    assert "need [[records]]" in run.table("station_loads")["status"].item()
