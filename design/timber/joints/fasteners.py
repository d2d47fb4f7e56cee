"""Groups of nails or bolts in shear."""

from abc import abstractmethod
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from loadatlas.design.calculation import Calculation, required
from loadatlas.design.inputs import Angle, Check, Count, NotNegative, Positive, Size
from loadatlas.design.phrases import fixed, phrase
from loadatlas.design.timber.factors import JOINT_GAMMA_M
from loadatlas.design.timber.joints import yield_modes
from loadatlas.design.timber.joints.steel import STEEL_GAMMA_M, ULTIMATE_MPA, BoltClass
from loadatlas.design.timber.joints.yield_modes import Modes
from loadatlas.design.timber.material import Timber

Layout = Literal["single", "double", "plate", "central_plate", "outer_plates"]

_MOST_IN_A_ROW = 1000


DRILLED_EMBEDMENT = "0.082 (1 − 0.01 d) ρ_k"
"""f_h,0,k in a drilled hole. EN 1995-1-1 (8.16), (8.32)."""
EFFECTIVE_BOLTS = "min(n, n^0.9 (a_1/(13 d))^0.25)"
"""n_ef of a row of more than one along the grain. EN 1995-1-1 (8.34)."""


def check_row(sheet: Calculation, each: str, effective: str, *, is_given: bool) -> None:
    """``each`` is what one effective fastener in every row adds. Without a count n, the least is chosen."""
    needed = sheet.derive("Effective number needed in a row", f"n_req = N/({each})")
    if not is_given:
        counts = range(2, _MOST_IN_A_ROW)
        enough = (count for count in counts if sheet.evaluate(effective, {"n": count}) >= needed)
        least = 1 if needed <= 1 else next(enough, _MOST_IN_A_ROW)
        sheet.step("Number in a row", least, "", "the least that will do", symbol="n")
    effective = "n" if sheet["n"] == 1 else effective
    sheet.derive("Effective number in a row", f"n_ef = {effective}", "", "EN 1995-1-1 (8.17), (8.34)")
    sheet.require("fasteners", f"N ≤ n_ef × {each}", "kN")


class Fasteners(Timber, Check):
    could_govern: ClassVar[tuple[str, ...]] = (
        "fasteners",
        "end distance",
        "edge distance",
        "splitting",
        "plate",
    )

    gamma_m: Annotated[float, Field(ge=1, le=3)] | None = JOINT_GAMMA_M
    layout: Layout
    diameter_mm: Size
    thickness_mm: Size
    """Of the first or side timber, or of the only one."""
    second_thickness_mm: Size | None = None
    plate_mm: Size | None = None
    rows: Count = 1
    per_row: Count | None = None
    spacing_mm: Size
    """Along the grain."""
    row_spacing_mm: Size | None = None
    end_distance_mm: Size | None = None
    edge_distance_mm: Size | None = None
    loaded_edge_mm: Size | None = None
    """Under a force across the grain: from the edge that it points to, to the farthest fastener."""
    depth_mm: Size | None = None
    """Of the timber that such a force could split."""
    withdrawal_kn: NotNegative = 0
    """F_ax,k of one fastener, for the rope effect."""
    factored: Literal["capacity", "strengths"] = "capacity"
    """Eurocode 5 factors the capacity. The textbook factors the strengths, which gives more."""

    @model_validator(mode="after")
    def _suits_the_layout(self) -> Self:
        needed = {"single": "second_thickness_mm", "double": "second_thickness_mm", "central_plate": ""}
        key = needed.get(self.layout, "plate_mm")
        if key and not self._given(key):
            raise ValueError(f'layout "{self.layout}" needs {key}.')
        if self.spacing_mm <= self.diameter_mm:
            raise ValueError("spacing_mm must be more than diameter_mm.")
        if self.depth_mm and (self.loaded_edge_mm or 0) >= self.depth_mm:
            raise ValueError("loaded_edge_mm must be less than depth_mm.")
        return self

    def idle_keys(self) -> dict[str, str]:
        keys = ("second_thickness_mm", "second_angle_deg") if "plate" in self.layout else ("plate_mm",)
        return dict.fromkeys(keys, f'in the layout "{self.layout}"')

    @property
    def planes(self) -> int:
        return 1 if self.layout in ("single", "plate") else 2

    @abstractmethod
    def effective(self, sheet: Calculation) -> str:
        """The formula of n_ef, for n in a row."""

    def check_group(
        self, sheet: Calculation, embedment: tuple[str, str], moment: str, rope_share: float
    ) -> None:
        """After t_e,1 and t_e,2. The formulas are those of the two f_h,k and of M_y,k."""
        self.duration_factor(sheet)
        self.partial_factor(sheet)
        early = self.factored == "strengths"
        to_design, clause = " k_mod/γ_M", "EN 1995-1-1 8.3.1, 8.5.1"
        names = ("Embedment strength", "Embedment strength of the second timber")
        for number in (1,) if "plate" in self.layout else (1, 2):
            symbol = f"f_h,{number}"
            sheet.derive(
                names[number - 1], f"{symbol}{',k' * early} = {embedment[number - 1]}", "MPa", clause
            )
            if early:
                name = phrase("Design strength {symbol}", symbol=symbol)
                sheet.derive(name, f"{symbol} = {symbol},k{to_design}", "MPa")
        moment = f"M_y = {moment}" + f"/{STEEL_GAMMA_M}" * early
        sheet.derive("Yield moment", moment, "N·mm", "EN 1995-1-1 (8.14), (8.30)")
        if early:
            sheet.notes.append("Factoring the strengths gives up to 40 % more than Eurocode 5 allows.")
        least = self._least_mode(sheet, "" if early else to_design, rope_share)
        sheet.derive("Capacity of one shear plane", f"F_v = {least}", "kN", reconstructed=True)
        check_row(sheet, f"{self.planes} n_r F_v", self.effective(sheet), is_given=self.per_row is not None)
        self._check_plate(sheet)

    def _least_mode(self, sheet: Calculation, factor: str, rope_share: float) -> str:
        def least(modes: Modes, first: int = 1) -> str:
            for number, (name, mode) in enumerate(modes.items(), first):
                title = phrase("Mode {name}", name=fixed(name))
                sheet.derive(title, f"F_{number} = 10⁻³ × {mode.formula}{factor}", "kN", "EN 1995-1-1 8.2")
                if mode.has_rope and self.withdrawal_kn:
                    rope = f"F_{number} = F_{number} + min(F_ax k_mod/(4 γ_M), {rope_share:g} F_{number})"
                    sheet.derive(phrase("{mode}, with the rope effect", mode=title), rope, "kN")
            return f"min({', '.join(f'F_{number}' for number in range(first, first + len(modes)))})"

        if "plate" not in self.layout:
            sheet.derive("Ratio of the embedment strengths", "β = f_h,2/f_h,1")
            sheet.derive("Ratio of the thicknesses", "r = t_e,2/t_e,1")
            return least(yield_modes.SINGLE_SHEAR if self.layout == "single" else yield_modes.DOUBLE_SHEAR)
        if self.layout == "central_plate":
            return least(yield_modes.CENTRAL_PLATE)
        thin, thick = (yield_modes.outer_plates(self.planes, is_thick=each) for each in (False, True))
        if not 0.5 < (ratio := sheet["t_s"] / self.diameter_mm) < 1:
            return least(thin if ratio <= 0.5 else thick)
        sheet.derive("Capacity with a thin plate", f"F_thin = {least(thin)}", "kN")
        sheet.derive("Capacity with a thick plate", f"F_thick = {least(thick, len(thin) + 1)}", "kN")
        return "F_thin + (F_thick − F_thin) (2 t_s/d − 1)"

    def _check_plate(self, sheet: Calculation) -> None:
        """Of S235, with holes at least 1.5 of their diameters from any edge."""
        if "plate" not in self.layout:
            sheet.rule_out("plate", "The joint has no steel plate.")
            return
        plates = 2 if self.layout == "outer_plates" else 1
        bearing = f"10³ N/({plates} n n_r × 360 d) ≤ t_s"
        sheet.require("plate thickness", bearing, "mm", "EN 1993-1-8 Table 3.4", is_rule=True, key="plate_mm")
        sheet.require("net area of a plate", f"10³ N/({plates} × 235)", "mm²", "EN 1993-1-1 6.2.3")

    def check_distances(self, sheet: Calculation, rows: str, end: str, edge: str, clause: str) -> None:
        """Each is the formula of the least distance."""
        if self.rows > 1:
            sheet.require("row spacing", f"{rows} ≤ a_2", "mm", clause, is_rule=True, key="row_spacing_mm")
        sheet.require("end distance", f"{end} ≤ a_3", "mm", clause, is_rule=True, key="end_distance_mm")
        sheet.require("edge distance", f"{edge} ≤ a_4", "mm", clause, is_rule=True, key="edge_distance_mm")

    def write_splitting(self, sheet: Calculation, force: str, thickness: str) -> None:
        """h_e,min, at which the whole force across the grain can go to one side. EN 1995-1-1 (8.4)."""
        sheet.derive("Force across the grain", f"F_90 = {force}", "kN")
        deep = f"(10³ F_90 γ_M/(14 {thickness} k_mod))²"
        least = f"1/(1/{deep} + 1/h)" if self.depth_mm else deep
        name = "Loaded edge that splitting needs"
        sheet.derive(name, f"h_e,min = {least}", "mm", "EN 1995-1-1 (8.4)", unchecked=True)


class Bolts(Fasteners):
    force_kn: Positive
    diameter_mm: Annotated[Size, Field(le=30)]
    bolt_class: BoltClass | None = None
    ultimate_strength_mpa: Positive | None = None
    angle_deg: Angle = 0
    """Between the force and the grain of the first timber."""
    second_angle_deg: Angle = 0

    @model_validator(mode="after")
    def _has_one_steel(self) -> Self:
        by_class, own = ULTIMATE_MPA.get(self.bolt_class or ""), self.ultimate_strength_mpa
        if by_class and own and own > 1.05 * by_class:
            raise ValueError(
                f"class {self.bolt_class} has {by_class} MPa, less than ultimate_strength_mpa. Keep one."
            )
        return self

    def effective(self, sheet: Calculation) -> str:
        return EFFECTIVE_BOLTS

    def calculate(self) -> Calculation:
        sheet = self.start(Calculation())
        if self.ultimate_strength_mpa is None:
            by_class = ULTIMATE_MPA[self.bolt_class] if self.bolt_class else None
            ultimate = required(by_class, "bolt_class", "there is no ultimate_strength_mpa")
            sheet.step("Ultimate strength of the steel", ultimate, "MPa", symbol="f_u")
        self.characteristic(sheet, "density")
        sheet.derive("Thickness that bears", "t_e,1 = t_1", "mm")
        if "plate" not in self.layout:
            sheet.derive("Thickness that bears in the second timber", "t_e,2 = t_2", "mm")
        across = f"k_90 = {0.9 if self.is_hardwood else 1.35} + 0.015 d"
        sheet.derive("Factor across the grain", across, "", "EN 1995-1-1 (8.33)")
        first, second = (f"{DRILLED_EMBEDMENT}/(k_90 sin({each})² + cos({each})²)" for each in ("α", "α_2"))
        self.check_group(sheet, (first, second), "0.3 f_u d^2.6", 0.25)
        self._check_splitting(sheet)
        angles, clause = ("α",) if "plate" in self.layout else ("α", "α_2"), "EN 1995-1-1 Table 8.4"
        if sheet["n"] > 1:
            along = f"(4 + cos({min(angles, key=sheet.__getitem__)})) d ≤ a_1"
            sheet.require("spacing", along, "mm", clause, is_rule=True)
        edge = f"max(2 + 2 sin({max(angles, key=sheet.__getitem__)}), 3) d"
        self.check_distances(sheet, "4 d", "max(7 d, 80)", edge, clause)
        return sheet

    def _check_splitting(self, sheet: Calculation) -> None:
        sides = 2 if self.layout in ("double", "central_plate") else 1
        timbers = [("α", f"({sides} t_1)"), *([] if "plate" in self.layout else [("α_2", "t_2")])]
        if not any(sheet[angle] for angle, _ in timbers):
            sheet.rule_out("splitting", "The force runs along the grain.")
        elif self.loaded_edge_mm is None:
            reason = "A force across the grain can split the timber. Give loaded_edge_mm and depth_mm."
            sheet.withhold("splitting", reason, "loaded_edge_mm", "depth_mm")
        else:
            angle, thickness = max(timbers, key=lambda each: sheet.evaluate(f"sin({each[0]})/{each[1]}"))
            self.write_splitting(sheet, f"N sin({angle})", thickness)
            sheet.require("splitting", "h_e,min ≤ h_e", "mm", "EN 1995-1-1 8.1.4")
