"""Units as people spell them, in English or Ukrainian, and conversion between them."""

import re
import unicodedata
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from loadatlas.constants import GRAVITY_MPS2
from loadatlas.datasets.errors import InputError, suggestion
from loadatlas.datasets.series import VARIABLE_UNITS

_GRAVITY = Fraction(str(GRAVITY_MPS2))
_POUND_FORCE = Fraction("0.45359237") * _GRAVITY
_INCH = Fraction("0.0254")

# kind -> unit -> (size in the kind's base unit, other spellings)
_KINDS: dict[str, dict[str, tuple[Fraction | int | str, str]]] = {
    "length": {
        "mm": ("0.001", "мм millimetre millimetres millimeter millimeters"),
        "cm": ("0.01", "см centimetre centimetres centimeter centimeters"),
        "m": (1, "м metre metres meter meters masl"),
        "km": (1000, "км"),
        "in": (_INCH, "inch inches"),
        "ft": (12 * _INCH, "foot feet"),
    },
    "speed": {
        "m/s": (
            1,
            "mps ms ms-1 m/sec м/с м/сек мс metre/second meter/second metres/second meters/second "
            "meter/sekund meter/sekunde metri/sekunti",
        ),
        "km/h": (Fraction(1000, 3600), "kmh kmh-1 kph kmph km/hr км/год км/ч"),
        "kt": (Fraction(1852, 3600), "kts kn knot knots вузли вуз"),
        "mph": ("0.44704", "mi/h"),
    },
    "pressure": {
        "Pa": (1, "n/m2 па н/м2"),
        "hPa": (100, "гпа mbar"),
        "kPa": (1000, "kn/m2 knm2 кпа кн/м2"),
        "MPa": (10**6, "n/mm2 nmm2 mn/m2 мпа н/мм2"),
        "GPa": (10**9, "kn/mm2"),
        "kg/m²": (_GRAVITY, "kgf/m2 kgm2 kgm-2 кг/м2 кгс/м2 mmwe mmw.e mmh2o"),
        "kgf/cm²": (_GRAVITY * 10**4, "kg/cm2 кгс/см2 кг/см2"),
        "kgf/mm²": (_GRAVITY * 10**6, "kg/mm2 кгс/мм2 кг/мм2"),
        "kN/cm²": (10**7, "кн/см2"),
        "psf": (_POUND_FORCE / (12 * _INCH) ** 2, "lb/ft2"),
        "psi": (_POUND_FORCE / _INCH**2, ""),
        "ksi": (1000 * _POUND_FORCE / _INCH**2, ""),
    },
    "temperature": {
        "°C": (1, "c degc degreesc degreec celsius degreescelsius degreecelsius °с с oc"),
        "°F": (Fraction(5, 9), "f degf degreesf fahrenheit"),
        "K": (1, "kelvin"),
    },
    "angle": {"deg": (1, "° degree degrees degtrue degreestrue град градуси")},
    "force": {"N": (1, "н"), "kN": (1000, "кн"), "MN": (10**6, "")},
    "mass": {"kg": (1, "кг"), "t": (1000, "т tonne tonnes")},
    "mass per length": {"kg/m": (1, "кг/м"), "t/m": (1000, "т/м"), "g/m": ("0.001", "г/м")},
    "density": {"kg/m³": (1, "kgm3 кг/м3"), "g/cm³": (1000, "t/m3 г/см3 т/м3")},
    "area": {"m²": (1, "м2"), "cm²": ("0.0001", "см2"), "mm²": ("0.000001", "мм2")},
    "frequency": {"Hz": (1, "гц")},
    "time": {"s": (1, "sec seconds с"), "h": (3600, "hours год")},
    "share": {"%": (1, "pct percent")},
}
_ZERO_CELSIUS = {"°F": 32.0, "K": 273.15}
_SCALED = re.compile(r"(?P<scale>0[.,p]0*1(?![\d])|tenths(?:of)?|1/10)[*×]?(?P<unit>.+)")
_TENS_OF_DEGREES = re.compile(r"(10(['’]?s)?|tens)(of)?(deg|degrees?|°)")


@dataclass(frozen=True)
class _Unit:
    name: str
    kind: str
    size: Fraction
    zero: float


def _folded(spelling: str) -> str:
    text = unicodedata.normalize("NFKC", spelling.replace("º", "°")).casefold().replace("−", "-")
    return re.sub(r"[\s_^·]|\*\*|\.$", "", re.sub(r"[\s_]per[\s_]", "/", text))


def _by_spelling() -> dict[str, tuple[_Unit, ...]]:
    known: dict[str, tuple[_Unit, ...]] = {}
    for kind, units in _KINDS.items():
        for name, (size, spellings) in units.items():
            unit = _Unit(name, kind, Fraction(size), _ZERO_CELSIUS.get(name, 0.0))
            for spelling in {_folded(name), *spellings.split()}:
                known[spelling] = (*known.get(spelling, ()), unit)
    return known


_BY_SPELLING = _by_spelling()


@lru_cache(maxsize=1024)
def _meanings(spelling: str) -> tuple[_Unit, ...]:
    """What a spelling can stand for: ``kn`` is knots or kilonewtons."""
    folded = _folded(spelling)
    if _TENS_OF_DEGREES.fullmatch(folded):
        return (_Unit("10 deg", "angle", Fraction(10), 0.0),)
    if scaled := _SCALED.fullmatch(folded):
        scale = "0." + scaled["scale"][2:] if scaled["scale"].startswith("0") else "0.1"
        factor = Fraction(scale)
        return tuple(
            replace(u, name=f"{scale} {u.name}", size=u.size * factor, zero=u.zero * factor.denominator)
            for u in _BY_SPELLING.get(scaled["unit"], ())
        )
    return tuple(sorted(_BY_SPELLING.get(folded, ()), key=lambda unit: unit.name != spelling))


def canonical(unit: str, prefer: str | None = None) -> str | None:
    """The usual spelling of a unit, or None if it is not known. ``prefer`` is the kind to take in doubt."""
    meanings = sorted(_meanings(unit), key=lambda meaning: meaning.kind != prefer)
    return meanings[0].name if meanings else None


def kind_of(unit: str) -> str:
    """What a unit measures: length, speed, pressure, temperature and so on."""
    return _known(unit)[0].kind


def _known(unit: str, kind: str | None = None) -> tuple[_Unit, ...]:
    if meanings := _meanings(unit):
        return meanings
    names = _KINDS[kind] if kind else [name for units in _KINDS.values() for name in units]
    raise InputError(f'the unit "{unit}" is not known. {suggestion(unit, names, most=24)}')


@lru_cache(maxsize=256)
def _conversion(from_unit: str, to_unit: str) -> tuple[float, Fraction, float]:
    targets = _known(to_unit)
    sources = _known(from_unit, targets[0].kind)
    for source in sources:
        for target in targets:
            if source.kind == target.kind:
                return source.zero, source.size / target.size, target.zero
    kind = targets[0].kind
    choices = ", ".join(_KINDS[kind])
    raise InputError(f'"{from_unit}" is a unit of {sources[0].kind}, not of {kind}. Choose from: {choices}.')


def convert(values: ArrayLike, from_unit: str, to_unit: str) -> NDArray[np.float64]:
    """Values in another unit of the same kind. A unit may carry a scale, as in ``0.1 m/s``."""
    from_zero, ratio, to_zero = _conversion(from_unit, to_unit)
    result = np.asarray(values, dtype=np.float64)
    if from_zero:
        result = result - from_zero
    if ratio.numerator != 1:
        result = result * float(ratio.numerator)
    if ratio.denominator != 1:
        # Dividing keeps tenths exact: 76 / 10 is 7.6, while 76 * 0.1 is not.
        result = result / float(ratio.denominator)
    return result + to_zero if to_zero else result


def to_variable(values: ArrayLike, unit: str, variable: str) -> NDArray[np.float64]:
    """Values in a variable's fixed unit. Snow water may also be given as a load: 1 kg/m² is 1 mm."""
    if variable == "snow_water_equivalent" and kind_of(unit) == "pressure":
        return convert(values, unit, "kg/m²")
    return convert(values, unit, VARIABLE_UNITS[variable])
