"""The timber of a member or joint: a strength class, own values, or some of each."""

from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from loadatlas.design.calculation import Calculation, required
from loadatlas.design.inputs import Inputs, Size, UnitWeight
from loadatlas.design.phrases import phrase
from loadatlas.design.terms import TERMS, unit_of
from loadatlas.design.timber import factors
from loadatlas.design.timber.classes import ClassName, Property, Strength, class_value, is_hardwood
from loadatlas.stats.errors import RefusalError

Megapascals = Annotated[float, Field(gt=0, le=1000)]
Modulus = Annotated[float, Field(ge=100, le=1e5)]

_NOT_FROM_EN_338 = ("shear", "cross_tensile")
_SIZE_BONUS_ON = ("bending", "tensile")
_DEPTH_FACTOR_ON = ("bending", "tensile", "compressive", "cross_tensile")
_LAMINATION_FACTOR_ON = ("bending", "compressive", "shear")


def _in_latin_capitals(name: object) -> object:
    """A Cyrillic С looks just like the C of a class."""
    return name.upper().replace("С", "C").replace(" ", "") if isinstance(name, str) else name


class Timber(Inputs):
    strength_class: Annotated[ClassName, BeforeValidator(_in_latin_capitals)] | None = None
    product: factors.Product = "solid"
    service_class: Annotated[int, Field(ge=1, le=3)]
    load_duration: factors.Duration
    """Of the shortest-acting load of the combination."""
    k_mod: Annotated[float, Field(gt=0, le=1.5)] | None = None
    gamma_m: Annotated[float, Field(ge=1, le=3)] | None = None
    size_bonus: bool = False
    lamella_mm: Annotated[Size, Field(le=42)] | None = None

    bending_strength_mpa: Megapascals | None = None
    tensile_strength_mpa: Megapascals | None = None
    compressive_strength_mpa: Megapascals | None = None
    bearing_strength_mpa: Megapascals | None = None
    shear_strength_mpa: Megapascals | None = None
    cross_tensile_strength_mpa: Megapascals | None = None
    modulus_mpa: Modulus | None = None
    density_kg_m3: Annotated[float, Field(ge=100, le=1500)] | None = None
    unit_weight_kn_m3: UnitWeight | None = None

    @model_validator(mode="after")
    def _suits_the_product(self) -> Self:
        if self.product not in ("solid", "glulam") and (self.strength_class or self.size_bonus):
            raise ValueError(f"{self.product} has no strength_class or size_bonus. Give its own strengths.")
        if self.lamella_mm and self.product != "glulam":
            raise ValueError('lamella_mm needs product = "glulam".')
        return self

    @property
    def is_hardwood(self) -> bool:
        return is_hardwood(self.strength_class or "")

    def has(self, which: Property) -> bool:
        return self.strength_class is not None or getattr(self, key_of(which)) is not None

    def characteristic(self, sheet: Calculation, which: Property) -> float:
        """The given value, or else that of the class."""
        key = key_of(which)
        (symbol, name), own = TERMS[key], getattr(self, key)
        if own is not None or self.strength_class is None:
            return sheet.let(symbol, required(own, key, "there is no strength_class to take it from"))
        value, is_rebuilt = (found := class_value(self.strength_class, which)).value, found.reconstructed
        source = "EN 338:2003" if is_rebuilt and which not in _NOT_FROM_EN_338 else "DBN V.2.6-161"
        words = "by the strength class"
        return sheet.step(name, value, unit_of(key), words, source, reconstructed=is_rebuilt, symbol=symbol)

    def duration_factor(self, sheet: Calculation) -> float:
        if self.k_mod is not None:
            return sheet.let("k_mod", self.k_mod)
        factor = factors.modification_factor(self.product, self.service_class, self.load_duration)
        return sheet.step(TERMS["k_mod"][1], factor, clause="EN 1995-1-1 Table 3.1", symbol="k_mod")

    def partial_factor(self, sheet: Calculation) -> float:
        if self.gamma_m is not None:
            return sheet.let("γ_M", self.gamma_m)
        factor = factors.material_factor(self.product)
        return sheet.step(TERMS["gamma_m"][1], factor, clause="EN 1995-1-1 Table 2.3", symbol="γ_M")

    def creep_factor(self, sheet: Calculation) -> float:
        factor = factors.creep_factor(self.product, self.service_class)
        return sheet.step("Creep factor", factor, clause="EN 1995-1-1 Table 3.2", symbol="k_def")

    def design_strength(self, sheet: Calculation, which: Strength, depth_mm: float | None = None) -> float:
        """f_d = k_mod f_k/γ_M, with the factors for the size of a section that is ``depth_mm`` deep."""
        self.characteristic(sheet, which)
        self.duration_factor(sheet)
        self.partial_factor(sheet)
        sizes = [] if depth_mm is None else self._size_factors(sheet, which, depth_mm)
        given = TERMS[key_of(which)][0]
        symbol = f"{given[:-1]}d"
        name = phrase("Design strength {symbol}", symbol=symbol)
        product = " ".join(["k_mod", *sizes, given])
        return sheet.derive(name, f"{symbol} = {product}/γ_M", "MPa", "EN 1995-1-1 (2.14)")

    def _size_factors(self, sheet: Calculation, which: Strength, depth_mm: float) -> list[str]:
        """Write them down, and give their symbols."""
        symbols = []
        if self.size_bonus and which in _SIZE_BONUS_ON:
            if self.characteristic(sheet, "density") > 700:
                raise RefusalError("size_bonus covers densities up to 700 kg/m³. Leave it out.")
            bonus = factors.size_bonus(self.product, depth_mm)
            sheet.step("Size bonus", bonus, clause="EN 1995-1-1 3.2, 3.3", reconstructed=True, symbol="k_h")
            symbols.append("k_h")
        if self.product == "glulam" and which in _DEPTH_FACTOR_ON:
            factor = factors.glulam_depth_factor(depth_mm)
            sheet.step("Depth factor of glulam", factor, clause="SNiP II-25-80", symbol="k_d")
            symbols.append("k_d")
        if self.lamella_mm and which in _LAMINATION_FACTOR_ON:
            factor = factors.lamination_factor(self.lamella_mm)
            sheet.step("Lamination factor", factor, clause="SNiP II-25-80", symbol="k_lam")
            symbols.append("k_lam")
        return symbols

    def low_modulus_mpa(self, sheet: Calculation) -> float:
        """E_0,05, a fixed share of the mean."""
        self.characteristic(sheet, "modulus")
        share = "5 E_0,mean/6" if self.is_hardwood else "2 E_0,mean/3"
        return sheet.derive("Modulus at the 5 % fractile", f"E_0,05 = {share}", "MPa")

    def unit_weight(self, sheet: Calculation) -> float:
        if self.unit_weight_kn_m3 is not None or self.strength_class is None:
            reason = "there is no strength_class to take the member's own weight from"
            return required(self.unit_weight_kn_m3, "unit_weight_kn_m3", reason)
        weight = 8.0 if self.is_hardwood else 5.0
        return sheet.step("Unit weight", weight, "kN/m³", "by the strength class", symbol="γ")

    def under_wind(self) -> Self:
        """The same timber in a combination with wind, which is short."""
        return self if self.load_duration == "instant" else self.model_copy(update={"load_duration": "short"})


def key_of(which: Property) -> str:
    return {"modulus": "modulus_mpa", "density": "density_kg_m3"}.get(which, f"{which}_strength_mpa")
