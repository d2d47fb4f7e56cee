"""The berm level: flood, backwater, wind set-up, wave run-up and freeboard."""

from typing import Annotated, ClassVar

from pydantic import Field

from loadatlas.design.calculation import Calculation
from loadatlas.design.inputs import Angle, Check, Inputs, Length, Level, Positive
from loadatlas.stats.errors import RefusalError

SlopeRatio = Annotated[float, Field(ge=0.5, le=20)]

# A wave steeper than 1 in 7 breaks.
_STEEPEST_WAVE = 1 / 7


class Waves(Inputs):
    wave_height_m: Annotated[float, Field(gt=0, le=15)]
    wave_length_m: Length

    def refuse_breaking(self) -> None:
        if self.wave_height_m > _STEEPEST_WAVE * self.wave_length_m:
            raise RefusalError(
                f"wave_height_m is {self.wave_height_m:g}, but a wave {self.wave_length_m:g} m long breaks "
                f"at {_STEEPEST_WAVE * self.wave_length_m:.2f} m. Check it and wave_length_m."
            )


class Flood(Waves):
    """Where the method gives a range, the default is its safe end."""

    flood_level_m: Level
    wind_speed_mps: Annotated[float, Field(ge=0, le=100)]
    wind_angle_deg: Angle = 0
    fetch_m: Annotated[Positive, Field(ge=20)]
    roughness: Annotated[float, Field(gt=0, le=1)]
    """k_r of the slope's surface: 0.9 for concrete slabs."""
    setup_coefficient: Annotated[float, Field(ge=6e-6, le=12e-6)] = 12e-6
    backwater_m: Annotated[float, Field(ge=0, le=5)] = 0.2
    freeboard_m: Annotated[float, Field(ge=0, le=5)] = 0.5

    def required_berm_level_m(self, sheet: Calculation, ground_level_m: float) -> float:
        """The lowest berm that stays dry on a slope of 1:m."""
        self.refuse_breaking()
        if self.flood_level_m <= ground_level_m:
            raise RefusalError(
                f"flood_level_m is {self.flood_level_m:g}, not above ground_level_m, {ground_level_m:g}. "
                "Give both from the same datum."
            )
        depth = sheet.derive("Depth of the flood", "d = A_f − A_g", "m")
        setup = sheet.derive("Wind set-up", "ΔH = k_s V² D cos(θ)/(3 × 9.81 d)", "m", reconstructed=True)
        if setup > depth:
            raise RefusalError(
                f"the wind set-up, {setup:.2f} m, exceeds the {depth:.2f} m of flood, so its formula "
                "does not hold. Check flood_level_m, fetch_m and wind_speed_mps."
            )
        run_up = "h_r = (2 k_r/m) h_w (λ/h_w)^(1/3) (1 + 2 cos(θ))/3"
        sheet.derive("Wave run-up", run_up, "m", reconstructed=True)
        sheet.derive("Required berm height", "H_b = d + h_b + ΔH + h_r + h_f", "m")
        return sheet.derive("Required berm level", "A_req = A_g + H_b", "m")


def check_berm_height(sheet: Calculation, given_m: float | None, ground_level_m: float) -> None:
    """Heights above the ground are compared, so that the utilisation does not depend on the datum."""
    if given_m is not None and given_m <= ground_level_m:
        raise RefusalError(f"berm_level_m is {given_m:g}, not above ground_level_m, {ground_level_m:g}.")
    sheet.require("berm height", "H_b ≤ A_b − A_g", "m", key="berm_level_m")


class Berm(Flood, Check):
    could_govern: ClassVar[tuple[str, ...]] = ("berm height",)

    ground_level_m: Level
    slope_ratio: SlopeRatio
    berm_level_m: Level | None = None

    def calculate(self) -> Calculation:
        sheet = self.start(Calculation())
        self.required_berm_level_m(sheet, self.ground_level_m)
        check_berm_height(sheet, self.berm_level_m, self.ground_level_m)
        return sheet
