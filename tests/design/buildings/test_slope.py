import pytest

from loadatlas.design.buildings.slope import slope_snow, slope_wind
from loadatlas.stats.errors import RefusalError


@pytest.mark.parametrize(
    ("code", "roof", "pitch", "expected"),
    [
        ("dbn", "gable", 22, [1.25, 1, 0.75]),
        ("dbn", "gable", 19, [1]),
        ("dbn", "monopitch", 22, [1]),
        ("dbn", "gable", 42.5, [0.5]),
        ("eurocode", "gable", 45, [0.4, 0.2]),
        ("eurocode", "flat", 0, [0.8]),
    ],
)
def test_a_slope_takes_each_snow_case_of_its_roof(code, roof, pitch, expected):
    assert [case.coefficient for case in slope_snow(code, roof, pitch)] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("code", "pitch", "options", "expected"),
    [
        ("dbn", 22, {"height_to_width": 0.4, "internal": False}, (-0.22, -0.7)),
        ("dbn", 60, {}, (0.8 + 0.2, -0.8 - 0.2)),
        ("eurocode", 60, {"internal": False}, (0.7, -1.2)),
        ("eurocode", 60, {}, (1.0, -1.4)),
    ],
)
def test_a_gable_slope_takes_the_worst_of_every_wind_zone(code, pitch, options, expected):
    assert [case.coefficient for case in slope_wind(code, "gable", pitch, **options)] == pytest.approx(
        expected
    )


def test_a_pitch_beyond_the_table_is_refused():
    with pytest.raises(RefusalError, match="pitch in degrees is 70"):
        slope_wind("dbn", "gable", 70)
