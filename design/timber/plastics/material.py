"""Design values of glass-fibre plastics, in MPa."""

from typing import Annotated, Literal, get_args

from pydantic import Field

from loadatlas.design.calculation import Calculation, required
from loadatlas.design.inputs import Inputs
from loadatlas.design.timber.material import Megapascals, Modulus
from loadatlas.stats.errors import RefusalError

PlasticProperty = Literal["tensile", "bending", "compressive", "shear", "modulus"]
Reduction = Annotated[float, Field(gt=0, le=1)]

_TERMS: dict[PlasticProperty, tuple[str, str]] = {
    "tensile": ("f_t,d", "Design tensile strength"),
    "bending": ("f_m,d", "Design bending strength"),
    "compressive": ("f_c,d", "Design compressive strength"),
    "shear": ("f_v,d", "Design shear strength"),
    "modulus": ("E", "Design modulus"),
}
# Short-term and long-term values, in the order of PlasticProperty.
_VALUES: dict[str, tuple[tuple[float, float] | None, ...]] = {
    "polyester": ((36, 15), (78, 15), (54, 15), (27, 9), (6000, 3000)),
    "KAST-V": ((170, 110), (90, 55), (70, 45), (52, 30), (24000, 19000)),
    "SVAM": ((337, 160), (525, 250), (300, 140), (112, 55), (28500, 24000)),
    "AG-4V": ((60, 36), (90, 54), (98, 60), None, None),
    "AG-4S": ((375, 220), (188, 110), (150, 90), None, (18000, 15000)),
}
# On strength and on the modulus.
_OUTDOORS = {
    ("polyester", "central"): (0.75, 0.85),
    ("polyester", "southern"): (0.65, 0.80),
    ("KAST-V", "central"): (0.7, 0.8),
    ("KAST-V", "southern"): (0.7, 0.8),
}
_MOISTURE = {"humid": (0.75, 0.85), "immersed": (0.50, 0.70)}


class Plastic(Inputs):
    plastic: Literal["polyester", "KAST-V", "SVAM", "AG-4V", "AG-4S"]
    short_term: bool = False
    """Only for wind or erection loads that act alone."""
    outdoors: Literal["central", "southern"] | None = None
    moisture: Literal["dry", "humid", "immersed"] = "dry"
    exposure_factor: Reduction = 1
    """A further factor on strength and modulus, for what the tables do not cover."""
    design_shear_strength_mpa: Megapascals | None = None
    design_modulus_mpa: Modulus | None = None

    def design_value(self, sheet: Calculation, which: PlasticProperty) -> float:
        """The tabled value with its factors, or a given one as it stands."""
        own = {"shear": self.design_shear_strength_mpa, "modulus": self.design_modulus_mpa}.get(which)
        pair = _VALUES[self.plastic][get_args(PlasticProperty).index(which)]
        if own is not None or pair is None:
            key = "design_modulus_mpa" if which == "modulus" else "design_shear_strength_mpa"
            return required(own, key, f"the table has none for {self.plastic}")
        symbol, name = _TERMS[which]
        factors = self._write_factors(sheet, of_modulus=which == "modulus")
        tabled = "E_0" if which == "modulus" else symbol.replace(",d", ",0")
        sheet.step("Value from the table of plastics", pair[not self.short_term], "MPa", symbol=tabled)
        return sheet.derive(name, f"{symbol} = {factors} {tabled}", "MPa")

    def _write_factors(self, sheet: Calculation, *, of_modulus: bool) -> str:
        """Gives their product as a formula."""
        factors = "k_x"
        if self.moisture != "dry":
            sheet.step(
                "Factor of moisture", _MOISTURE[self.moisture][self.plastic != "polyester"], symbol="k_m"
            )
            factors += " k_m"
        if self.outdoors is None:
            return factors
        if (self.plastic, self.outdoors) not in _OUTDOORS:
            raise RefusalError(
                f"there is no factor for {self.plastic} outdoors. Give exposure_factor in its place."
            )
        sheet.step("Factor of the weather", _OUTDOORS[self.plastic, self.outdoors][of_modulus], symbol="k_o")
        return f"{factors} k_o"
