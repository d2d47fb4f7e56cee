"""The berm level: flood, backwater, wind set-up, wave run-up and freeboard."""

import math
from typing import Annotated

from pydantic import Field

from loadatlas.constants import ROUNDED_GRAVITY_MPS2
from loadatlas.design.calculation import Calculation
from loadatlas.design.inputs import Angle, Check, Inputs, Length, Level, Positive
from loadatlas.stats.errors import RefusalError

SlopeRatio = Annotated[float, Field(ge=0.5, le=20)]

# A wave steeper than 1 in 7 breaks.
_STEEPEST_WAVE = 1 / 7


def wind_setup_m(
    speed_mps: float, fetch_m: float, depth_m: float, angle_deg: float, coefficient: float
) -> float:
    """ΔH = k_s V² D cos θ/(3 g d), with θ between the wind and the normal to the track. Reconstructed."""
    return (
        coefficient
        * speed_mps**2
        * fetch_m
        / (3 * ROUNDED_GRAVITY_MPS2 * depth_m)
        * math.cos(math.radians(angle_deg))
    )


def run_up_m(
    height_m: float, length_m: float, slope_ratio: float, angle_deg: float, roughness: float
) -> float:
    """(2 k_r/m) h ∛(λ/h) (1 + 2 cos θ)/3. Reconstructed."""
    obliquity = (1 + 2 * math.cos(math.radians(angle_deg))) / 3
    return 2 * roughness / slope_ratio * height_m * math.cbrt(length_m / height_m) * obliquity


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

    def required_berm_level_m(self, sheet: Calculation, ground_level_m: float, slope_ratio: float) -> float:
        """The lowest berm that stays dry."""
        self.refuse_breaking()
        if self.flood_level_m <= ground_level_m:
            raise RefusalError(
                f"flood_level_m is {self.flood_level_m:g}, not above ground_level_m, {ground_level_m:g}. "
                "Give both from the same datum."
            )
        depth = sheet.step("Depth of the flood", self.flood_level_m - ground_level_m, "m", "d")
        setup = wind_setup_m(
            self.wind_speed_mps, self.fetch_m, depth, self.wind_angle_deg, self.setup_coefficient
        )
        if setup > depth:
            raise RefusalError(
                f"the wind set-up, {setup:.2f} m, exceeds the {depth:.2f} m of flood, so its formula "
                "does not hold. Check flood_level_m, fetch_m and wind_speed_mps."
            )
        run_up = run_up_m(
            self.wave_height_m, self.wave_length_m, slope_ratio, self.wind_angle_deg, self.roughness
        )
        sheet.step("Wind set-up", setup, "m", "ΔH = k_s V² D cos θ/(3 g d)", reconstructed=True)
        sheet.step("Wave run-up", run_up, "m", "(2 k_r/m) h_w ∛(λ/h_w) (1 + 2 cos θ)/3", reconstructed=True)
        level = self.flood_level_m + self.backwater_m + setup + run_up + self.freeboard_m
        return sheet.step(
            "Required berm level", level, "m", "flood + backwater + set-up + run-up + freeboard"
        )


def check_berm_height(
    sheet: Calculation, needed_m: float, given_m: float | None, ground_level_m: float
) -> None:
    """Heights above the ground are compared, so that the utilisation does not depend on the datum."""
    if given_m is not None and given_m <= ground_level_m:
        raise RefusalError(f"berm_level_m is {given_m:g}, not above ground_level_m, {ground_level_m:g}.")
    height = None if given_m is None else given_m - ground_level_m
    sheet.check("berm height", needed_m - ground_level_m, height, "m", "required berm level − ground level")


class Berm(Flood, Check):
    ground_level_m: Level
    slope_ratio: SlopeRatio
    berm_level_m: Level | None = None

    def calculate(self) -> Calculation:
        sheet = Calculation()
        needed = self.required_berm_level_m(sheet, self.ground_level_m, self.slope_ratio)
        check_berm_height(sheet, needed, self.berm_level_m, self.ground_level_m)
        return sheet
