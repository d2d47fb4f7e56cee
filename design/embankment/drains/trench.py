"""A trench drain that holds the groundwater and its capillary fringe below the frost in a cutting."""

import math
from typing import Annotated, ClassVar, Literal

import numpy as np
from pydantic import Field

from loadatlas.design.calculation import Calculation
from loadatlas.design.embankment.cushion import FrostDepth
from loadatlas.design.embankment.drains import inflow
from loadatlas.design.embankment.drains.drying import Seepage
from loadatlas.design.embankment.drains.pipe import Pipe
from loadatlas.design.embankment.slope.ground import WATER_KN_M3
from loadatlas.design.embankment.slope.soils import SinkingWeight
from loadatlas.design.embankment.track import TRACK_SPACING_M, Track
from loadatlas.design.inputs import Check, Factor, Length, Level, NotNegative, Positive, Share
from loadatlas.stats.errors import RefusalError

_DITCH_DEPTH_M = 0.6
_DITCH_FLOOR_M = 0.4
_INNER_RATIO, _OUTER_RATIO = 1.0, 1.5
_WALL_FROM_SHOULDER_M = {"under_ditch": 0.2, "behind_ditch": 2.5}
_SHALLOW_AQUICLUDE_M = 4.0
_KEY_M = 0.2
_DEEPEST_TRENCH_M = 6.0


class Drain(Check):
    """Where the method gives a range, the default is its safe end."""

    could_govern: ClassVar[tuple[str, ...]] = (
        "water left in the pores",
        "drain depth",
        "drying time",
        "pipe flow",
    )

    drains: Annotated[int, Field(ge=1, le=2)]
    position: Literal["under_ditch", "behind_ditch"] = "under_ditch"
    track: Track
    shoulder_level_m: Level
    groundwater_level_m: Level
    aquiclude_level_m: Level
    frost_depth_m: FrostDepth
    ballast_m: Annotated[float, Field(ge=0, le=3)]
    """With the sleepers."""
    margin_m: NotNegative = 0.25
    pipe_crown_m: Annotated[float, Field(ge=0.1, le=2)] = 0.4
    control_offset_m: NotNegative = 0.5
    trench_width_m: Length = 0.8
    depth_m: Length | None = None
    allowed_days: Positive | None = None

    particle_unit_weight_kn_m3: SinkingWeight
    porosity: Share
    molecular_moisture: Share
    capillary_share: Annotated[float, Field(ge=0, le=1)]
    capillary_rise_m: NotNegative
    permeability_mps: Annotated[float, Field(gt=0, le=0.1)]
    gradient: Annotated[float, Field(gt=0, le=0.5)]
    reduced_flow: Factor | None = None
    pipe: Pipe | None = None

    def idle_keys(self) -> dict[str, str]:
        return {"control_offset_m": "with two drains"} if self.drains == 2 else {}

    def calculate(self) -> Calculation:
        if self.aquiclude_level_m >= min(self.groundwater_level_m, self.shoulder_level_m - _DITCH_DEPTH_M):
            raise RefusalError("aquiclude_level_m must lie below groundwater_level_m and the ditch.")
        sheet = self.start(Calculation())
        least_head = sheet.derive("Least head", "H_0 = A_gw − A_sh + z − t_b + e + a_cap + h_0", "m")
        if least_head <= self.pipe_crown_m:
            sheet.require("groundwater below the frost", "max(z − t_b + e + a_cap, 0) ≤ A_sh − A_gw", "m")
            return _needless(sheet, "The groundwater is low enough already, so no drain is needed.")
        drainable = self._drainable_porosity(sheet)
        if drainable <= 0:
            return _needless(sheet, "The soil holds all of its water, so a gravity drain cannot work.")
        control = self._control_m(sheet)
        needed_head = least_head + self._rise_m(sheet)
        if needed_head + self._dry_depth_m <= 0:
            return _needless(sheet, "The ditch is deep enough to drain the track, so no trench is needed.")
        seepage = self._seepage(self._head_m(sheet, needed_head), drainable)
        if seepage.head_m < needed_head - 1e-9:
            return _needless(sheet, "The trench is too shallow to dry the track.")
        self._check_time(sheet, seepage, control, least_head, needed_head)
        self._write_inflow(sheet, seepage)
        if self.pipe:
            self.pipe.add_to(sheet)
        else:
            sheet.require("pipe flow for each metre of drain", "1.5 q", "m²/s")
        return sheet

    def _drainable_porosity(self, sheet: Calculation) -> float:
        sheet.derive("Dry unit weight", "γ_d = γ_s (1 − n)", "kN/m³")
        drainable = sheet.derive("Drainable porosity", f"m_0 = n − (1 + α) W_m γ_d/{WATER_KN_M3}")
        sheet.derive("Yield ratio", "μ = m_0/n")
        sheet.derive("Drop in moisture, if saturated", f"ΔW = {WATER_KN_M3} m_0/γ_d")
        sheet.require("water left in the pores", "1 − μ ≤ 0.8")
        return drainable

    def _control_m(self, sheet: Calculation) -> float:
        """From the trench to the section at which the water table is highest under the track."""
        wall = _WALL_FROM_SHOULDER_M[self.position]
        beside = _INNER_RATIO * _DITCH_DEPTH_M - wall if self.position == "under_ditch" else wall
        self.track.formation_m(sheet)
        half_spacing = sheet.derive("From the axis to the trench", f"L_m = B/2 + {beside:g}", "m")
        if self.drains == 2:
            return half_spacing
        self.track.write_sleeper(sheet)
        control = f"L_p = L_m + (b_0 + {TRACK_SPACING_M} (n_t − 1))/2 + c"
        name = "From the trench to the control section"
        return sheet.derive(name, control, "m", reconstructed=self.track.tracks == 2)

    def _rise_m(self, sheet: Calculation) -> float:
        single = "√((2 h_0 − I_0 L_p)²/4 + I_0 L_p (H_0 + h_0)) − (2 h_0 − I_0 L_p)/2"
        return sheet.derive(
            "Rise of the drawdown curve", f"f = {'I_0 L_m' if self.drains == 2 else single}", "m"
        )

    @property
    def _dry_depth_m(self) -> float:
        """From the top of the trench down to the water table."""
        top = -_DITCH_DEPTH_M
        if self.position == "behind_ditch":
            ditch = _DITCH_FLOOR_M + (_INNER_RATIO + _OUTER_RATIO) * _DITCH_DEPTH_M
            top = (_WALL_FROM_SHOULDER_M[self.position] + self.trench_width_m / 2 - ditch) / _OUTER_RATIO
        return self.shoulder_level_m + top - self.groundwater_level_m

    @property
    def _full_head_m(self) -> float:
        """Over the floor of a drain that is keyed into the aquiclude. Digging deeper adds nothing."""
        return self.groundwater_level_m - self.aquiclude_level_m + _KEY_M

    def _head_m(self, sheet: Calculation, needed_head_m: float) -> float:
        """Check the depth, and give the head over the floor of the trench that will be dug."""
        is_full = self.shoulder_level_m - self.aquiclude_level_m <= _SHALLOW_AQUICLUDE_M
        head = min(math.inf if is_full else needed_head_m, self._full_head_m)
        if self.depth_m is not None:
            head = min(self.depth_m - self._dry_depth_m, self._full_head_m)
        words = "from the top of the trench"
        sheet.step("Depth of the water table", self._dry_depth_m, "m", words, symbol="h_w")
        words = "down to the aquiclude at most"
        depth = sheet.step("Depth of the trench", head + self._dry_depth_m, "m", words, symbol="h_d")
        inequality = "H_0 + f + h_w" + (" ≤ h_d" if self.depth_m or head != needed_head_m else "")
        sheet.require("drain depth", inequality, "m", reconstructed=self.position == "behind_ditch")
        sheet.derive("Head over the floor", "H = h_d − h_w", "m", value=head)
        if depth > 2.5 and self.trench_width_m < 1:
            sheet.notes.append("A trench deeper than 2.5 m is 1.0 to 1.5 m wide, unless a machine cuts it.")
        return head

    def _seepage(self, head_m: float, drainable: float) -> Seepage:
        below = max(self.groundwater_level_m - self.aquiclude_level_m - head_m, 0.0)
        half_width = self.trench_width_m / 2
        return Seepage(
            head_m, self.pipe_crown_m, below, half_width, self.gradient, self.permeability_mps, drainable
        )

    def _check_time(
        self,
        sheet: Calculation,
        seepage: Seepage,
        control_m: float,
        least_head_m: float,
        needed_head_m: float,
    ) -> None:
        sheet.step("From the floor to the aquiclude", seepage.below_m, "m", symbol="T")
        sheet.derive("Floor factor", "B_c = 1 + 5.5 √(T (b/2)/((H + T) H))", value=seepage.floor_factor)
        if self.drains == 2:
            days = seepage.days_between_two(control_m)
        elif seepage.head_m > needed_head_m + 1e-9:
            days = seepage.days_beside_deeper_one(control_m, least_head_m)
        else:
            days = seepage.days_beside_one()
        words = "L² η, by the spreading of the drawdown curve"
        spreading = days * 86400 * self.permeability_mps * math.sqrt(seepage.floor_factor) / sheet["m_0"]
        sheet.step("Length of spreading", spreading, "m", words, reconstructed=True, symbol="L_η")
        sheet.derive("Drying time", "t = m_0 L_η/(86400 K √(B_c))", "days", value=days)
        sheet.require("drying time", "t ≤ t_max", "days", key="allowed_days")
        if self.allowed_days is None:
            reason = "Give allowed_days, the time that there is until the frost."
            sheet.withhold("drying time", reason, "allowed_days")
        if self.drains == 1 and self.allowed_days and days > self.allowed_days:
            deepest = min(self._full_head_m, _DEEPEST_TRENCH_M - self._dry_depth_m)
            for head in np.arange(seepage.head_m + 0.01, deepest, 0.01).tolist():
                trial = self._seepage(head, seepage.drainable_porosity)
                if trial.days_beside_deeper_one(control_m, least_head_m) <= self.allowed_days:
                    sheet.step("Depth that would dry in time", head + self._dry_depth_m, "m")
                    break

    def _write_inflow(self, sheet: Calculation, seepage: Seepage) -> None:
        """Through the outer wall it is Dupuit's. The print has −h_0 there, which gives less."""
        sheet.derive("Seepage face", "ε = I_0 (H − h_0)/(2 − I_0)", "m", value=seepage.seepage_face_m)
        sheet.derive("Inflow, outer wall", "q_1 = K I_0 (H + h_0 + ε)/2", "m²/s")
        self._write_reduced_flow(sheet, seepage, seepage.outer_reach_m)
        sheet.derive("Inflow, outer floor", "q_2 = K (H − h_0) q_r", "m²/s")
        if self.drains == 1:
            sheet.derive("Inflow to the drain", "q = 2 (q_1 + q_2)", "m²/s")
            return
        sheet.derive("Inflow, inner wall", "q_3 = K I_0 (L_m I_0 + 2 h_0 + 2 ε)", "m²/s")
        self._write_reduced_flow(sheet, seepage, sheet["L_m"])
        sheet.derive("Inflow, inner floor", "q_4 = K I_0 L_m q_r", "m²/s")
        sheet.derive("Inflow to the drain", "q = q_1 + q_2 + q_3 + q_4", "m²/s")

    def _write_reduced_flow(self, sheet: Calculation, seepage: Seepage, reach_m: float) -> None:
        name = "Reduced flow through the floor"
        if seepage.below_m == 0:
            sheet.step(name, 0, "", "none, as the floor lies in the aquiclude", symbol="q_r")
        elif self.reduced_flow is None:
            flow = inflow.reduced_flow(reach_m, seepage.below_m, seepage.half_width_m)
            sheet.step(name, flow, "", "by conformal mapping", reconstructed=True, symbol="q_r")


def _needless(sheet: Calculation, reason: str) -> Calculation:
    """End a calculation whose further limit states have no meaning."""
    sheet.notes.append(reason)
    for gap in sheet.gaps:
        sheet.rule_out(gap.name, reason)
    return sheet
