"""The formation and the loads of a railway track, as in SNiP II-39-76."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from loadatlas.design.calculation import Calculation, required
from loadatlas.design.inputs import Inputs, Length, NotNegative
from loadatlas.stats.errors import RefusalError

TRACK_SPACING_M = 4.1

_SOURCE = "SNiP II-39-76"
_CATEGORIES = ("I", "II", "III", "IV")
_SINGLE_FORMATION_M = {True: (6.0, 5.8, 5.2, 5.0), False: (7.0, 6.5, 6.0, 5.5)}
_SLEEPER_LENGTH_M = {"timber": 2.75, "concrete": 2.7, "slab": 2.6}
_RAILS = ("R75", "R65", "R50")
_TRACK_LOAD_KPA = {
    (1, "timber"): (14.9, 14.1, 14.0),
    (1, "concrete"): (15.9, 15.1, 15.1),
    (1, "slab"): (21.0, 21.0, 21.0),
    (2, "timber"): (16.1, 15.4, 14.3),
    (2, "concrete"): (17.1, 16.4, 15.8),
    (2, "slab"): (21.0, 21.0, 20.8),
}
_SINGLE_BALLAST_WIDTH_M = (5.0, 4.7, 4.4)
_SINGLE_SLAB_WIDTH_M = 4.3


class Track(Inputs):
    tracks: Annotated[int, Field(ge=1, le=2)]
    sleepers: Literal["timber", "concrete", "slab"]
    rail: Literal["R75", "R65", "R50"] | None = None
    train_load_kpa: NotNegative = 80
    category: Literal["I", "II", "III", "IV"] | None = None
    granular_soil: bool = False
    """Rock, gravel or sand, on which the formation is narrower."""
    formation_width_m: Length | None = None

    @model_validator(mode="after")
    def _has_one_width(self) -> Self:
        if len(self._given("category", "formation_width_m")) > 1:
            raise ValueError("category and formation_width_m both set the width. Keep one.")
        return self

    def idle_keys(self) -> dict[str, str]:
        return {} if self.category else {"granular_soil": "without category"}

    @property
    def second_track_m(self) -> float:
        """What a second track adds to every width."""
        return TRACK_SPACING_M * (self.tracks - 1)

    @property
    def sleeper_length_m(self) -> float:
        return _SLEEPER_LENGTH_M[self.sleepers]

    def formation_m(self, sheet: Calculation) -> float:
        """B, from shoulder to shoulder."""
        if self.category is None:
            width = required(self.formation_width_m, "formation_width_m", "the track has no category")
            if width < self.sleeper_length_m + self.second_track_m:
                raise RefusalError(f"formation_width_m is {width:g}, which is narrower than the track.")
            return width
        width = (
            _SINGLE_FORMATION_M[self.granular_soil][_CATEGORIES.index(self.category)] + self.second_track_m
        )
        is_derived = self.tracks == 1 and (self.granular_soil or self.category == "II")
        return sheet.step("Formation width", width, "m", "", _SOURCE, reconstructed=is_derived, symbol="B")

    def own_load(self, sheet: Calculation) -> tuple[float, float]:
        """The track's own pressure p_t in kPa, and the width b_t that it acts on."""
        if self.rail is None:
            raise RefusalError(
                f"rail is missing, and the track's weight depends on it. Add {', '.join(_RAILS)}."
            )
        rail = _RAILS.index(self.rail)
        width = _SINGLE_SLAB_WIDTH_M if self.sleepers == "slab" else _SINGLE_BALLAST_WIDTH_M[rail]
        return (
            sheet.step("Track load", _TRACK_LOAD_KPA[self.tracks, self.sleepers][rail], "kPa", symbol="p_t"),
            sheet.step("Width of the track load", width + self.second_track_m, "m", symbol="b_t"),
        )

    def surcharge(self, sheet: Calculation) -> tuple[float, float]:
        """Train and track as one pressure in kPa, and its width."""
        self.own_load(sheet)
        self.write_sleeper(sheet)
        pressure = sheet.derive("Surcharge", "p = p_0 + p_t b_t/(n_t b_0)", "kPa")
        return pressure, self.sleeper_length_m + self.second_track_m

    def write_sleeper(self, sheet: Calculation) -> None:
        sheet.step("Length of a sleeper", self.sleeper_length_m, "m", symbol="b_0")
