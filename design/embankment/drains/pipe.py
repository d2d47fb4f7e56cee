"""The size of a drain pipe that runs full, by Pavlovsky's formula."""

from typing import Annotated, ClassVar, Self

from pydantic import Field, model_validator

from loadatlas.design.calculation import Calculation
from loadatlas.design.inputs import Check, Inputs, Length, NotNegative, Positive, Share
from loadatlas.stats.errors import RefusalError

_SIZE_STEP_M = 0.05
_SIZES_M = tuple(round(_SIZE_STEP_M * k, 2) for k in range(3, 41))
_LONGEST_UNIFORM_PIPE_M = 150.0
SPEED = "({d}/4)^0.164 √({i} {d}/4)/n_p"
"""The exponent holds for a hydraulic radius, d/4, under 1 m."""


class Pipe(Inputs):
    length_m: Positive
    gradient: Share
    through_flow_m3_s: NotNegative = 0
    manhole_drop_m: Length | None = None
    manhole_spacing_m: Length | None = None
    roughness: Annotated[float, Field(ge=0.005, le=0.05)] = 0.012
    diameter_m: Annotated[float, Field(ge=_SIZES_M[0], le=_SIZES_M[-1])] | None = None
    """By default the smallest one that carries the flow."""

    @model_validator(mode="after")
    def _manholes_are_complete(self) -> Self:
        self._need_all_or_none("manhole_drop_m", "manhole_spacing_m")
        return self

    def add_to(self, sheet: Calculation) -> None:
        """For the inflow q to each metre."""
        gradient = self._own_gradient(sheet)
        flow = sheet.derive("Design flow, with a margin for silt", "Q = 1.5 (Q_t + q L)", "m³/s")
        speed = SPEED.format(d="d", i=gradient)
        if self.diameter_m is None:
            enough = (size for size in _SIZES_M if sheet.evaluate(f"{speed} π d²/4", {"d": size}) >= flow)
            sheet.step(
                "Pipe diameter", next(enough, _SIZES_M[-1]), "m", "the smallest that will do", symbol="d"
            )
        sheet.derive("Speed in the pipe", f"V = {speed}", "m/s")
        sheet.require("pipe flow", "Q ≤ V π d²/4", "m³/s")
        if self.length_m > _LONGEST_UNIFORM_PIPE_M and sheet["d"] > _SIZES_M[0] and sheet["q"] > 0:
            # The method's one speed for both sizes overrates the smaller.
            sheet.derive("Diameter one size smaller", f"d_1 = max(d − {_SIZE_STEP_M}, {_SIZES_M[0]})", "m")
            sheet.derive(
                "Capacity of that size", f"Q_1 = {SPEED.format(d='d_1', i=gradient)} π d_1²/4", "m³/s"
            )
            sheet.derive("Upstream length one size smaller", "L_1 = min(max((Q_1/1.5 − Q_t)/q, 0), L)", "m")

    def _own_gradient(self, sheet: Calculation) -> str:
        """Its symbol."""
        if self.manhole_drop_m is None:
            return "i"
        if sheet.derive("Gradient of the pipe", "i_p = i − Δ/l_m", reconstructed=True) <= 0:
            raise RefusalError(
                "manhole_drop_m uses up the whole gradient. Lower it, or space the manholes wider."
            )
        return "i_p"


class DrainPipe(Pipe, Check):
    could_govern: ClassVar[tuple[str, ...]] = ("pipe flow",)

    inflow_m2_s: NotNegative = 0
    """Per metre of drain."""

    def calculate(self) -> Calculation:
        sheet = self.start(Calculation())
        self.add_to(sheet)
        return sheet
