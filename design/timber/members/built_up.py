"""A simple span of stacked timbers, joined by oak plate dowels or by keys that slip. SNiP II-25-80."""

from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from loadatlas.design.calculation import Calculation
from loadatlas.design.inputs import Count, Inputs, Length, Size
from loadatlas.design.terms import TERMS
from loadatlas.design.timber import bending
from loadatlas.design.timber.material import Megapascals
from loadatlas.design.timber.members.beam import BeamLoads, TimberSpan
from loadatlas.design.timber.sections import write_section
from loadatlas.design.timber.spans import LoadCase
from loadatlas.stats.errors import RefusalError

SlipFactor = Annotated[float, Field(gt=0, le=1)]

_SOURCE = "SNiP II-25-80"
_SPANS_M, _LAYERS = (4, 6, 9), (2, 3, 10)
_SLIP_FACTORS = {
    "k_w": ((0.85, 0.90, 0.90), (0.80, 0.85, 0.90), (0.70, 0.80, 0.85)),
    "k_j": ((0.65, 0.75, 0.80), (0.50, 0.60, 0.70), (0.20, 0.30, 0.40)),
}
_KEY_SHEAR_FACTORS = {"across": (0.9, 0.85), "along": (0.8, 0.7)}


class Key(Inputs):
    """A prismatic key. Its two strengths are those of the directions in which it is loaded."""

    grain: Literal["across", "along"]
    length_mm: Size
    gap_mm: Size
    """The clear length of beam between two keys."""
    design_bearing_strength_mpa: Megapascals
    design_shear_strength_mpa: Megapascals


class BuiltUpBeam(TimberSpan, BeamLoads):
    could_govern: ClassVar[tuple[str, ...]] = (*TimberSpan.could_govern, "connectors")

    span_m: Length
    width_mm: Size
    layer_depth_mm: Size
    layers: Annotated[int, Field(ge=2, le=10)] = 2
    slot_depth_mm: Size
    dowel_thickness_mm: Size | None = None
    key: Key | None = None
    connectors: Count | None = None
    """In each seam of an end zone. By default as many as are needed."""
    k_w: SlipFactor | None = None
    k_j: SlipFactor | None = None
    deflection_limit: bending.DeflectionLimit = 250

    @model_validator(mode="after")
    def _has_one_connector(self) -> Self:
        self._need_one_of("dowel_thickness_mm", "key")
        if self.slot_depth_mm >= self.layer_depth_mm / 2:
            raise ValueError("slot_depth_mm cuts away half of layer_depth_mm or more.")
        return self

    def calculate(self) -> Calculation:
        sheet = self.start(Calculation())
        sheet.section_mm = (self.width_mm, sheet.derive("Depth", "h = n_l h_1", "mm"))
        write_section(sheet, "A", "W_y", "I_y")
        above = f"{self.layers // 2} h_1"
        sheet.derive("First moment above the middle seam", f"S = b × {above} (h − {above})/2", "mm³")
        self._write_slip_factor(sheet, "k_w")
        self._write_slip_factor(sheet, "k_j")
        self.write_given_loads(sheet, self)
        self.carry(sheet, self.roof)
        sheet.part = "Precamber"
        sheet.derive("Precamber", "w_c = 1.5 w", "mm", _SOURCE)
        return sheet

    def check_strength(self, sheet: Calculation, case: LoadCase) -> None:
        timber = self.timber_in(case)
        timber.design_strength(sheet, "bending", self.layer_depth_mm)
        self.statics.moment_knm(sheet, case.load)
        sheet.derive("Bending stress about y", "σ_y = 10⁶ M/(W_y k_w)", "MPa", _SOURCE)
        sheet.require(case.name("bending"), "σ_y ≤ f_m,d", "MPa", _SOURCE)
        self.check_bracing(sheet, case)
        timber.design_strength(sheet, "shear", sheet["h"])
        self.statics.shear_kn(sheet, case.load)
        sheet.require(case.name("shear"), "1.5 × 10³ V/A ≤ f_v,d", "MPa", "EN 1995-1-1 (6.13)")
        self._check_connectors(sheet, case)
        self.check_bearing(sheet, case, case.load)

    def write_flexibility(self, sheet: Calculation) -> None:
        self.characteristic(sheet, "modulus")
        sheet.derive("Deflection under 1 kN/m", "δ_y = (5/384) (10³ l)⁴/(E_0,mean I_y k_j)", "mm", _SOURCE)

    def _write_slip_factor(self, sheet: Calculation, key: Literal["k_w", "k_j"]) -> None:
        if getattr(self, key):
            return
        if self.span_m < _SPANS_M[0]:
            raise RefusalError(
                f"span_m is {self.span_m:g}, but the table of {key} starts at 4 m. Give {key}."
            )
        by_layers = [np.interp(self.span_m, _SPANS_M, row) for row in _SLIP_FACTORS[key]]
        factor = float(np.interp(self.layers, _LAYERS, by_layers))
        sheet.step(TERMS[key][1], factor, clause=_SOURCE, reconstructed=self.span_m > _SPANS_M[1], symbol=key)

    def _check_connectors(self, sheet: Calculation, case: LoadCase) -> None:
        sheet.derive("Shear in the middle seam", "T_s = 1.5 × 10³ M S/I_y", "kN", _SOURCE)
        if self.key:
            self._write_key(sheet, case, self.key)
        else:
            sheet.derive("Capacity of a plate dowel", "T_1 = 0.075 b k_mod", "kN", _SOURCE)
        if self.connectors is None:
            count = "max(ceil(T_s/T_1), n)" if case.has_wind else "ceil(T_s/T_1)"
            sheet.derive("Connectors in each end zone", f"n = {count}")
        sheet.require(case.name("connectors"), "T_s/T_1 ≤ n", "", _SOURCE, is_rule=self.connectors is None)
        pitch = "l_k + l_g" if self.key else "3.5 h_s + t_d"
        sheet.require(case.name("room for the connectors"), f"n ({pitch}) ≤ 0.4 × 10³ l", "mm", is_rule=True)

    def _write_key(self, sheet: Calculation, case: LoadCase, key: Key) -> None:
        self.timber_in(case).design_strength(sheet, "compressive")
        self.timber_in(case).design_strength(sheet, "shear", self.layer_depth_mm)
        if not case.has_wind:
            sheet.require("key length", "5 h_s ≤ l_k", "mm", is_rule=True)
        in_key, in_beam = _KEY_SHEAR_FACTORS[key.grain]
        least = f"min(h_s min(f_c,key, f_c,0,d), {in_key:g} l_k f_v,key, {in_beam:g} l_g f_v,d)"
        sheet.derive("Capacity of a key", f"T_1 = 10⁻³ b {least}", "kN", _SOURCE)
