"""The load cases of a member that spans under an even load: dead load and snow, wind pressure and uplift."""

from abc import abstractmethod
from dataclasses import dataclass, replace
from typing import ClassVar

from loadatlas.design.actions.combinations import dbn_factor
from loadatlas.design.calculation import Calculation
from loadatlas.design.inputs import Check
from loadatlas.design.phrases import fixed, phrase
from loadatlas.design.timber import bending
from loadatlas.design.timber.material import Timber
from loadatlas.design.timber.roof_loads import UNDER_THE_SLOPE, RoofLoads, Share

STEEPEST_WITHOUT_WIND_DEG = 35
LIGHTEST_WITHOUT_WIND_PA = 250
_SEVERE_WIND_PA = 600.0
_HOUSE_HEIGHT_M = 10.0
_WIND_KEYS = ("wind_pa", "height_m")
_GIVE_WIND = "Give wind_pa, or wind_speed_mps for the Eurocode, with height_m."


@dataclass(frozen=True)
class LoadCase:
    load: str
    """The formula of the load that bends the member, in kN/m."""
    tilt: str = ""
    """The symbol of the angle between that load and the section's depth."""
    wording: str = ""
    is_uplift: bool = False

    @property
    def has_wind(self) -> bool:
        return bool(self.wording)

    def name(self, limit_state: str) -> str:
        return phrase(self.wording, name=fixed(limit_state)) if self.wording else limit_state


class Span(Check):
    """A kind says how it bears a load and how far it sags, and this puts it through the load cases."""

    share: ClassVar[Share] = UNDER_THE_SLOPE
    length: ClassVar[str] = "l"
    """The formula of the member's length between supports."""

    @property
    def statics(self) -> bending.Scheme:
        return bending.SCHEMES["simple"]

    @property
    def tilt(self) -> str:
        return self.share.tilt

    @abstractmethod
    def check_strength(self, sheet: Calculation, case: LoadCase) -> None: ...

    @abstractmethod
    def write_flexibility(self, sheet: Calculation) -> None:
        """δ_y, and δ_z if the section is tilted: the deflections in mm under 1 kN/m."""

    def carry(self, sheet: Calculation, roof: RoofLoads | None) -> None:
        """Check the member under the loads of a roof, or else under q_m, q_e and q_p as they stand."""
        timber = self if isinstance(self, Timber) else None
        square = self.share.square if roof and not self.tilt else ""
        if roof:
            sheet.part = "Loads"
            roof.write_loads(sheet, self.share, timber)
        sheet.part = "Strength"
        self.check_strength(sheet, LoadCase(f"q_m{square}", self.tilt))
        sheet.part = "Deflection"
        self.write_flexibility(sheet)
        per_load = f"{square} δ_y"
        if self.tilt:
            both = f"δ = √((δ_y cos({self.tilt}))² + (δ_z sin({self.tilt}))²)"
            sheet.derive("Deflection under a vertical 1 kN/m", both, "mm")
            per_load = " δ"
        sheet.derive("Deflection at once", f"w = q_e{per_load}", "mm")
        sheet.require("deflection", f"w ≤ 10³ {self.length}/n_w", "mm")
        if timber is None:
            sheet.rule_out("creep", "The design modulus is the one for the duration of the load.")
        else:
            timber.creep_factor(sheet)
            bending.check_creep(sheet, per_load, f"10³ {self.length}")
        if roof is None:
            sheet.rule_out("wind", "The given loads are taken as the governing ones.")
        else:
            self._settle_wind(sheet, roof)

    def _settle_wind(self, sheet: Calculation, roof: RoofLoads) -> None:
        weight_pa = sheet.evaluate(f"10³ g/({self.share.slope})")
        if roof.wind_pa or roof.wind_speed_mps:
            self._check_wind(sheet, roof)
            self._check_sag_in_wind(sheet)
        elif roof.wind_pa == 0:
            sheet.rule_out("wind", "The wind pressure is given as zero.")
        elif roof.pitch_deg > STEEPEST_WITHOUT_WIND_DEG:
            reason = phrase(
                "Above {pitch}° the wind can govern. {remedy}",
                pitch=STEEPEST_WITHOUT_WIND_DEG,
                remedy=fixed(_GIVE_WIND),
            )
            sheet.withhold("wind on a steep roof", reason, *_WIND_KEYS)
        elif weight_pa < LIGHTEST_WITHOUT_WIND_PA:
            reason = phrase(
                "A roof of under {weight} Pa can lift. {remedy}",
                weight=LIGHTEST_WITHOUT_WIND_PA,
                remedy=fixed(_GIVE_WIND),
            )
            sheet.withhold("wind on a light roof", reason, *_WIND_KEYS)
        elif sheet.passes is not False:
            self._try_severe_wind(sheet, roof)

    def _try_severe_wind(self, sheet: Calculation, roof: RoofLoads) -> None:
        """The DBN's highest zone, with whatever is given of the roof's height, terrain and coefficients."""
        trial = replace(sheet.fork(), limit_states=[], withheld=[], could_govern=())
        height_m = roof.height_m or _HOUSE_HEIGHT_M
        trial.let("W_0", _SEVERE_WIND_PA)
        self._check_wind(trial, roof.model_copy(update={"wind_pa": _SEVERE_WIND_PA, "height_m": height_m}))
        self._check_sag_in_wind(trial)
        where = (
            "with the given height factor" if roof.height_factor else "at {height:g} m in terrain {terrain}"
        )
        severe = phrase("600 Pa, the DBN's highest zone, " + where, height=height_m, terrain=roof.terrain)
        if trial.withheld or trial.passes is False:
            reason = "It does not hold under {wind}. {remedy}"
            sheet.withhold("wind", phrase(reason, wind=severe, remedy=fixed(_GIVE_WIND)), *_WIND_KEYS)
            return
        reason = "It holds under {wind}. For a taller or more exposed roof, give its wind."
        sheet.rule_out("wind", phrase(reason, wind=severe))
        if "R_u" in trial.symbols:
            sheet.part = "Wind"
            sheet.step(
                "Uplift at a support", trial["R_u"], "kN", phrase("under {wind}", wind=severe), symbol="R_u"
            )
            sheet.require("hold-down", "R_u ≤ R_h", "kN", key="hold_down_kn")

    def _check_wind(self, sheet: Calculation, roof: RoofLoads) -> None:
        sheet.part = "Wind"
        roof.write_wind(sheet)
        square, wind = self.share.square, self.share.wind
        second = dbn_factor("short", 2)
        sheet.step("Factor of the second short-term load", second, clause="DBN V.1.2-2 4.18", symbol="ψ")
        pressure = sheet.derive("Wind load towards the roof", f"w_in = 10⁻³ c_p p_w × {wind}", "kN/m")
        sheet.derive("Wind load away from the roof", f"w_out = 10⁻³ abs(c_s) p_w × {wind}", "kN/m")
        if pressure:
            sheet.part = "With wind pressure"
            snow = f"γ_fm s{square}"
            load = f"q_w = γ_n (g_d{square} + max({snow} + ψ γ_w w_in, ψ {snow} + γ_w w_in))"
            sheet.derive("Design load with wind", load, "kN/m")
            self.check_strength(sheet, self._wind_case(sheet, "γ_n (g_d + γ_fm s)", "{name} with wind"))
        else:
            sheet.rule_out("wind pressure", "At this pitch the wind only sucks.")
        sheet.part = "Under uplift"
        if sheet.derive("Net uplift", f"q_w = γ_n (γ_w w_out − 0.9 g{square})", "kN/m") <= 0:
            sheet.rule_out("uplift", "The dead load outweighs the suction.")
            return
        sheet.derive("Uplift at a support", f"R_u = {self.statics.reaction} q_w l", "kN")
        sheet.require("hold-down", "R_u ≤ R_h", "kN", key="hold_down_kn")
        case = self._wind_case(sheet, "γ_n g_d", "{name} under uplift")
        self.check_strength(sheet, replace(case, is_uplift=True))

    def _wind_case(self, sheet: Calculation, vertical: str, wording: str) -> LoadCase:
        """The wind is square to the roof, so it turns the load on a member that stands square to it."""
        if not self.share.tilt:
            return LoadCase("q_w", self.tilt, wording)
        sheet.derive("Load down the slope", f"q_z = {vertical} sin(α)", "kN/m")
        sheet.derive("Resultant load", "q_r = √(q_w² + q_z²)", "kN/m")
        sheet.derive("Angle of the resultant", "θ = atan(q_z/q_w)", "°")
        return LoadCase("q_r", "θ", wording)

    def _check_sag_in_wind(self, sheet: Calculation) -> None:
        sheet.part = "Deflection with wind"
        dead, snow = (f"{load}{self.share.square}" for load in ("g", "γ_fe s"))
        cases = f"{dead} + {snow} + ψ γ_w,e w_in, {dead} + ψ {snow} + γ_w,e w_in, γ_w,e w_out − {dead}"
        sheet.derive("Service load with wind", f"q_w,e = max({cases})", "kN/m")
        sag = "q_w,e δ" if self.tilt else "q_w,e δ_y"
        if self.share.tilt:
            sag = "√((q_w,e δ_y)² + (q_e sin(α) δ_z)²)"
        sheet.require("deflection with wind", f"{sag} ≤ 10³ {self.length}/n_w", "mm")
