"""Beams of constant rectangular section under an even load."""

from typing import Annotated, ClassVar, Self

from pydantic import Field, model_validator

from loadatlas.design.calculation import Calculation, required
from loadatlas.design.inputs import Angle, Inputs, Length, NotNegative, Positive, Size
from loadatlas.design.timber import bending, buckling
from loadatlas.design.timber.joints.bearing import check_support
from loadatlas.design.timber.material import Timber
from loadatlas.design.timber.roof_loads import SpacedRoofLoads
from loadatlas.design.timber.sections import SawnMember, Section, write_section
from loadatlas.design.timber.spans import LoadCase, Span

# Half of a passing load is taken as dead, and 0.3 of the rest as lasting, as in a dwelling or an office.
_LASTING_SHARE = 0.65


def lasting_share(timber: Timber) -> float:
    """The share of a service load that stays long enough to creep, where the user does not state it."""
    return 1.0 if timber.load_duration in ("permanent", "long") else _LASTING_SHARE


def refuse_swapped_loads(design: float | None, service: float | None, unit: str) -> None:
    if design and service and design < 0.9 * service:
        raise ValueError(f"design_load_{unit} is less than service_load_{unit}. Are they swapped?")


class BeamLoads(Inputs):
    """Two line loads that hold the beam's own weight, or the roof that it carries."""

    design_load_kn_per_m: Positive | None = None
    service_load_kn_per_m: Positive | None = None
    lasting_load_kn_per_m: NotNegative | None = None
    roof: SpacedRoofLoads | None = None

    @model_validator(mode="after")
    def _has_one_load(self) -> Self:
        self._need_one_of("design_load_kn_per_m", "roof")
        self._need_all_or_none("design_load_kn_per_m", "service_load_kn_per_m")
        refuse_swapped_loads(self.design_load_kn_per_m, self.service_load_kn_per_m, "kn_per_m")
        if (self.lasting_load_kn_per_m or 0) > (self.service_load_kn_per_m or 0):
            raise ValueError(
                "lasting_load_kn_per_m is a part of service_load_kn_per_m, so it cannot be more."
            )
        return self

    def write_given_loads(self, sheet: Calculation, timber: Timber) -> None:
        if self.roof:
            return
        sheet.notes.append("The given loads are taken to include the beam's own weight.")
        if self.lasting_load_kn_per_m is None:
            share = lasting_share(timber)
            sheet.derive("Lasting load", f"q_p = {share:g} q_e", "kN/m")
            if share < 1:
                sheet.notes.append(
                    "The lasting load is that of a dwelling whose floor weighs as much as it carries. "
                    "Under a heavier floor or a store, give lasting_load_kn_per_m."
                )


class TimberSpan(Timber, Span):
    could_govern: ClassVar[tuple[str, ...]] = (
        "bending", "shear", "bearing", buckling.LATERAL, "deflection", "creep", "wind",
    )  # fmt: skip

    brace_spacing_m: Length | None = None
    underside_brace_spacing_m: Length | None = None
    """Uplift puts the underside in compression."""
    bearing_length_mm: Size | None = None

    def timber_in(self, case: LoadCase) -> Timber:
        return self.under_wind() if case.has_wind else self

    def check_bearing(self, sheet: Calculation, case: LoadCase, load: str, depth: str = "h") -> None:
        if not case.is_uplift:
            sheet.derive("Reaction", f"R = {self.statics.reaction} {load} l", "kN")
            at_end = self.statics is bending.SCHEMES["simple"]
            check_support(sheet, self.timber_in(case), case.name, depth if at_end else "")

    def check_bracing(self, sheet: Calculation, case: LoadCase, *, is_under_roofing: bool = False) -> None:
        """After σ_y, and σ_z in a tilted section."""
        name, width, depth = case.name(buckling.LATERAL), sheet["b"], sheet["h"]
        key, symbol = ("underside_brace_spacing_m", "l_u") if case.is_uplift else ("brace_spacing_m", "l_p")
        spacing = getattr(self, key)
        is_held = is_under_roofing and not case.is_uplift and depth <= bending.DEEPEST_UNBRACED * width
        if depth <= width:
            sheet.rule_out(name, buckling.SQUAT)
        elif is_held and spacing is None:
            sheet.rule_out(name, "The roofing holds the top edge, and the depth is at most four widths.")
        else:
            self.low_modulus_mpa(sheet)
            buckling.check_lateral_buckling(
                sheet,
                f"σ_y/k_crit{' + 0.7 σ_z' if case.tilt else ''} ≤ f_m,d",
                bending.buckling_length(spacing, symbol, self.length, is_top_loaded=not case.is_uplift),
                name=name,
                missing=key if spacing is None else "",
            )


class SpanningMember(SawnMember, TimberSpan):
    shear_share: ClassVar[str] = ""
    """Follows the load, to give its part that shears the section."""

    span_m: Length
    scheme: bending.SchemeName = "simple"
    deflection_limit: bending.DeflectionLimit
    deflection_coefficient: Annotated[float, Field(gt=0, le=0.125)] | None = None
    """Of q l⁴/(E I), in place of the scheme's."""

    @property
    def statics(self) -> bending.Scheme:
        return bending.SCHEMES[self.scheme]

    def may_choose(self, width_mm: float, depth_mm: float) -> bool:
        return self.brace_spacing_m is not None or depth_mm <= bending.DEEPEST_UNBRACED * width_mm

    def write_properties(self, sheet: Calculation) -> None:
        write_section(sheet, "A", "W_y", "I_y", *(("W_z", "I_z") if self.tilt else ()))

    def check_bending(self, sheet: Calculation, case: LoadCase) -> None:
        self.timber_in(case).design_strength(sheet, "bending", max(sheet["b"], sheet["h"]))
        self.statics.moment_knm(sheet, case.load)
        bending.check_bending(sheet, case.name("bending"), "M", case.tilt)

    def check_supports(self, sheet: Calculation, case: LoadCase) -> None:
        self.timber_in(case).design_strength(sheet, "shear", sheet["h"])
        self.statics.shear_kn(sheet, case.load + self.shear_share)
        sheet.require(case.name("shear"), "1.5 × 10³ V/A ≤ f_v,d", "MPa", "EN 1995-1-1 (6.13)")
        self.check_bearing(sheet, case, case.load)

    def write_flexibility(self, sheet: Calculation, correction: str = "") -> None:
        factor = "k_δ" if self.deflection_coefficient else self.statics.deflection
        if factor is None:
            required(None, "deflection_coefficient", "the method gives none for a spliced purlin")
        self.characteristic(sheet, "modulus")
        names = {"y": "Deflection under 1 kN/m", "z": "Deflection under 1 kN/m about z"}
        for axis in "yz" if self.tilt else "y":
            sag = f"δ_{axis} = {factor} (10³ l)⁴{correction}/(E_0,mean I_{axis})"
            sheet.derive(names[axis], sag, "mm", reconstructed=self.length != "l")


class Beam(SpanningMember, BeamLoads):
    deflection_limit: bending.DeflectionLimit = 250
    tilt_deg: Angle = 0
    shear_deflection: bool = True

    def idle_keys(self) -> dict[str, str]:
        return {} if self.scheme == "simple" else {"shear_deflection": "in more than one span"}

    @property
    def tilt(self) -> str:
        return "θ" if self.tilt_deg else ""

    def check_section(self, sheet: Calculation, section: Section) -> None:
        self.write_properties(sheet)
        self.write_given_loads(sheet, self)
        self.carry(sheet, self.roof)

    def check_strength(self, sheet: Calculation, case: LoadCase) -> None:
        self.check_bending(sheet, case)
        self.check_bracing(sheet, case)
        self.check_supports(sheet, case)

    def write_flexibility(self, sheet: Calculation, correction: str = "") -> None:
        if self.shear_deflection and self.scheme == "simple":
            sheet.derive("Factor of shear deflection", "k_s = 1 + 19.2 (10⁻³ h/l)²", "", "SNiP II-25-80")
            correction = " k_s"
        super().write_flexibility(sheet, correction)
