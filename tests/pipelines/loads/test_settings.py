import pytest

from loadatlas.datasets.errors import InputError
from loadatlas.pipelines.base.toml_file import load_toml
from loadatlas.pipelines.loads.reduce import needed_variables
from loadatlas.pipelines.project.settings.loads import LoadsSettings


def test_a_table_narrows_the_loads_and_none_leaves_them_all():
    assert needed_variables(LoadsSettings(snow={})) == {"snow_water_equivalent", "snow_depth"}
    assert needed_variables(LoadsSettings()) >= {"snow_depth", "wind_speed", "ice_thickness", "temperature"}


def test_a_table_governs_its_whole_family_and_no_other():
    loads = LoadsSettings(temperature={"distribution": "gev"})
    laws = [loads.fit_settings(load).distribution for load in ("temperature_cold", "snow", "flood_level")]
    assert laws == ["gev", "gumbel", "gumbel"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[snow]\ndensity_model = "hill"', "needs winter_precipitation_mm"),
        ("[snow]\ndensity_kg_m3 = 250", 'applies to density_model = "constant" only'),
        ('[snow]\ndensity_model = "strum"', 'Did you mean "sturm"'),
        ("[snow]\ncode_factors.eurocode_desing = 1.35", "eurocode_design"),
        ('[wind]\nterrain = "II"\nroughness_m = 0.1', "Remove one"),
        ("[wind]\nanemometers = [{ station = 1 }, { station = 1 }]", 'station "1" has two anemometers'),
        ('[temperature]\ndistribution = "gpd"\nthreshold = 25', "Set peaks_per_year"),
    ],
)
def test_contradictory_keys_are_errors(tmp_path, text, message):
    (tmp_path / "loads.toml").write_text(text)
    with pytest.raises(InputError, match=message):
        load_toml(tmp_path / "loads.toml", LoadsSettings)
