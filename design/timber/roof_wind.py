"""The wind on one slope of a roof, by DBN V.1.2-2 or by EN 1991-1-4."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from loadatlas.design.buildings.slope import slope_wind
from loadatlas.design.calculation import Calculation
from loadatlas.design.inputs import Factor, Inputs, Length, Positive, Pressure
from loadatlas.design.loads.dbn2006 import wind as dbn
from loadatlas.design.loads.en1991 import wind as eurocode
from loadatlas.design.terms import TERMS
from loadatlas.stats.errors import RefusalError

_EUROCODE_LOAD_FACTOR = 1.5
_SHORTEST_TABLED_LIFE_YEARS = 5
_WIND_KEYS = ("height_m", "terrain", "height_factor", "pressure_coefficient", "suction_coefficient")


class RoofWind(Inputs):
    pitch_deg: Annotated[float, Field(ge=0, le=80)]
    roof_shape: Literal["gable", "monopitch"] = "gable"
    service_life_years: Annotated[float, Field(ge=1, le=500)] = 50
    time_share: Annotated[float, Field(ge=0.002, le=0.1)] = 0.02

    wind_pa: Pressure | None = None
    """W0 of the DBN. Zero says that no wind reaches the member."""
    wind_speed_mps: Annotated[float, Field(gt=0, le=100)] | None = None
    """v_b, for the wind of the Eurocode."""
    height_m: Length | None = None
    terrain: Annotated[eurocode.Terrain, BeforeValidator(str)] = "II"
    height_factor: Factor | None = None
    """C_h C_alt C_d, in place of the C_h of a stiff building."""
    pressure_coefficient: Annotated[float, Field(ge=0, le=3)] | None = None
    suction_coefficient: Annotated[float, Field(ge=-5, le=0)] | None = None
    hold_down_kn: Positive | None = None

    @model_validator(mode="after")
    def _has_one_wind(self) -> Self:
        if len(self._given("wind_pa", "wind_speed_mps")) > 1:
            raise ValueError("wind_pa and wind_speed_mps both give the wind. Keep one.")
        if self.wind_speed_mps and self.height_factor:
            raise ValueError("height_factor goes with wind_pa. With wind_speed_mps, give only height_m.")
        if (self.wind_pa or self.wind_speed_mps) and not (self.height_m or self.height_factor):
            raise ValueError("the wind depends on the height of the ridge. Add height_m.")
        return self

    def idle_keys(self) -> dict[str, str]:
        keys = (*_WIND_KEYS, "hold_down_kn") if self.wind_pa == 0 else ()
        return dict.fromkeys(keys, "without wind_pa or wind_speed_mps")

    def write_wind(self, sheet: Calculation) -> None:
        """The pressure p_w, its factors γ_w and γ_w,e, and the coefficients c_p and c_s."""
        if self.wind_speed_mps:
            self._by_eurocode(sheet, self.wind_speed_mps)
        else:
            self._by_dbn(sheet)
        keys = ("pressure_coefficient", "suction_coefficient")
        if len(self._given(*keys)) == len(keys):
            return
        try:
            cases = slope_wind("eurocode" if self.wind_speed_mps else "dbn", self.roof_shape, self.pitch_deg)
        except RefusalError:
            raise RefusalError(
                f"pitch_deg is {self.pitch_deg:g}, beyond the code's table of wind on roofs. "
                "Give pressure_coefficient and suction_coefficient."
            ) from None
        for key, case, side in zip(keys, cases, (max, min), strict=True):
            if not self._given(key):
                (symbol, name), value = TERMS[key], side(case.coefficient, 0.0)
                words = "the worst of every direction and zone, with internal pressure"
                sheet.step(name, value, "", words, case.clause, symbol=symbol, unchecked=case.unchecked)

    def _by_dbn(self, sheet: Calculation) -> None:
        if self.height_factor is None:
            terrain = "I" if self.terrain == "0" else self.terrain
            factor = float(dbn.height_factor(self.height_m or 0.0, terrain, period_s=0.0))
            sheet.step(TERMS["height_factor"][1], factor, clause="DBN V.1.2-2 Table 9.01", symbol="C_h")
        sheet.derive("Wind pressure at the ridge", "p_w = W_0 C_h", "Pa", "DBN V.1.2-2 section 9")
        life = max(self.service_life_years, _SHORTEST_TABLED_LIFE_YEARS)
        limit, service = dbn.limit_factor, dbn.service_factor
        sheet.step("Limit factor of wind", float(limit(life)), clause=limit.clause, symbol="γ_w")
        factor = float(service(self.time_share))
        sheet.step("Service factor of wind", factor, clause=service.clause, symbol="γ_w,e")

    def _by_eurocode(self, sheet: Calculation, speed_mps: float) -> None:
        roughness = eurocode.ROUGHNESS_M[self.terrain]
        peak = float(eurocode.peak_pressure_pa(speed_mps, self.height_m or 0.0, roughness))
        words = "the peak pressure for this speed, height and terrain"
        sheet.step("Wind pressure at the ridge", peak, "Pa", words, "EN 1991-1-4 (4.8)", symbol="p_w")
        sheet.step(
            "Limit factor of wind", _EUROCODE_LOAD_FACTOR, clause="EN 1990 Table A1.2(B)", symbol="γ_w"
        )
        sheet.step("Service factor of wind", 1, clause="EN 1990 (6.14b)", symbol="γ_w,e")
