import pytest

from loadatlas.design.buildings.inputs import Climate, SiteValue, Structure
from loadatlas.design.buildings.loading.building import building_loads

SUMY_HALL = {
    "length_m": 48,
    "width_m": 18,
    "height_m": 10.84,
    "period_s": 0.2,
    "roof": "gable",
    "pitch_deg": 22,
    "layers": [
        {"weight_pa": weight, "load_factor": factor, "variation": variation}
        for weight, factor, variation in ((200, 1.05, 0.02), (250, 1.2, 0.12), (90, 1.3, 0.15))
    ],
}


@pytest.fixture(scope="session")
def load():
    """The loads of the hall in Sumy, with any of its keys replaced."""

    def loaded(code="dbn", *, snow=1670, speed=26, terrain="III", elevation=100, top=None, **building):
        building = SUMY_HALL | ({"openings": "sealed"} if code == "dbn" else {}) | building
        structure = Structure(code=code, life_years=60, building=building, **top or {})
        values = (SiteValue(snow, ""), SiteValue(420, ""), SiteValue(speed, ""))
        return building_loads(structure, Climate(terrain, elevation, False, *values))

    return loaded
