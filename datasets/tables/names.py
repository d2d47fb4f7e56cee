"""Column names: their words and the unit that they state."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from loadatlas.datasets.units import canonical

_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_FACTOR = re.compile(r"(?<![^\W_])(?:[x×] ?(?:10+|0[.,]0*1)|10+ ?[x×])(?![^\W_])|[*×] ?10+\b")
_WIDE_BRACKETS = str.maketrans("（）［］", "()[]")
_DOTTED_BY_R = re.compile(r"\.\.([A-Za-z]{1,6})\.(?:\.|$)")
_BREAK = re.compile(r"[\s_,;/]+|(?=°)|(?<=[^\W\d])[.-](?=[^\W\d])")
_CAMEL_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-z]{2})")
_ABOUT_TEMPERATURE = re.compile(r"temp|темп|(?<![^\W_])[tт](?:min|max|mean|avg|air|[gnx])?(?![^\W_])", re.I)
_ABOUT_WIND = re.compile(r"wind|gust|speed|віт|ветр|порив|швидк", re.I)
_ABOUT_FORCE = re.compile(r"force|load|сила|навантаж", re.I)
# After an underscore these are as often an index (f_c, d_n) as a unit.
_NEEDS_CONTEXT = {"°C": _ABOUT_TEMPERATURE, "°F": _ABOUT_TEMPERATURE, "K": _ABOUT_TEMPERATURE}
_NEEDS_CONTEXT |= {"N": _ABOUT_FORCE, "t": re.compile("mass|weight|маса", re.I)}
_NEEDS_CONTEXT |= {"s": re.compile("time|duration|period|averag|час", re.I)}
_JOINING_WORDS = ("in", "в", "у")
_LONGEST_NAME = 200


@dataclass(frozen=True)
class Heading:
    words: tuple[str, ...]
    """In lower case, without the unit."""
    unit: str | None

    @cached_property
    def stem(self) -> str:
        return "".join(self.words)


@lru_cache(maxsize=2**15)
def words_of(text: str) -> tuple[str, ...]:
    text = _CAMEL_HUMP.sub(" ", unicodedata.normalize("NFKC", text))
    return tuple(re.findall(r"[^\W_]+|#", re.sub("['’ʼ]", "", text).casefold()))


def unit_in_context(spelling: str, name: str) -> str | None:
    """A unit's usual spelling, with the column's name deciding between knots and kilonewtons."""
    if _ABOUT_TEMPERATURE.search(name):
        return canonical(spelling, "temperature")
    return canonical(spelling, "speed" if _ABOUT_WIND.search(name) else "force") if spelling else None


@lru_cache(maxsize=2**15)
def heading(name: str) -> Heading:
    """Take apart ``Snow depth (cm)``, ``wind_speed_mps`` or ``Швидкість вітру, м/с``."""
    if len(name) > _LONGEST_NAME:
        return Heading(words_of(name), None)
    found = _parted(name)
    if found.unit and "tenths" in found.words:
        return Heading(
            tuple(word for word in found.words if word != "tenths"), canonical(f"0.1 {found.unit}")
        )
    # "x10" is written both for values that were multiplied and for values that are to be.
    return Heading(found.words, None) if found.unit and _FACTOR.search(name) else found


def _parted(name: str) -> Heading:
    name = _DOTTED_BY_R.sub(r" (\1) ", name).translate(_WIDE_BRACKETS)
    for group in reversed(list(_BRACKETED.finditer(name))):
        if unit := unit_in_context(group[1].removeprefix("in "), name):
            return Heading(words_of(f"{name[: group.start()]} {name[group.end() :]}"), unit)
    for gap in _BREAK.finditer(name):
        stem, tail = name[: gap.start()], name[gap.end() :]
        unit = _trailing_unit(stem, tail, set_apart="," in gap[0] or len(tail) > 1)
        if unit and (words := words_of(stem)) and not _is_denominator(words[-1], gap[0]):
            return Heading(words[:-1] if words[1:] and words[-1] in _JOINING_WORDS else words, unit)
    return Heading(words_of(name), None)


def _trailing_unit(stem: str, tail: str, *, set_apart: bool) -> str | None:
    unit = unit_in_context(re.sub(r"[_ ](?!per|$)(?<!per.)", "/", tail), stem) or unit_in_context(tail, stem)
    if unit in _NEEDS_CONTEXT and not set_apart and not _NEEDS_CONTEXT[unit].search(stem):
        return None
    return unit


def _is_denominator(last_word: str, gap: str) -> bool:
    """Whether the tail is only the end of a unit that is not known, as in ``kN/m`` or ``load_kn_per_m``."""
    is_unit = len(last_word) > 1 and last_word not in _JOINING_WORDS and canonical(last_word) is not None
    return last_word == "per" or (is_unit and "," not in gap) or (gap == "/" and len(last_word) < 4)


def matching(names: Sequence[str], wanted: str) -> list[str]:
    """The names that mean ``wanted``, whatever their case and spacing.

    ``width`` matches ``Width (mm)``. ``width_m`` matches ``Width, m`` but not ``width_mm``.
    """
    if wanted in names:
        return [name for name in names if name == wanted]
    target = heading(wanted)
    same_stem = [name for name in names if target.stem and heading(name).stem == target.stem]
    same_unit = [name for name in same_stem if heading(name).unit == target.unit]
    if same_unit or (same_stem and target.unit is None):
        return same_unit or same_stem
    letters = "".join(words_of(wanted))
    return [name for name in names if letters and "".join(words_of(name)) == letters]


def companions(names: Sequence[str], column: str, kinds: Sequence[str]) -> tuple[str, ...]:
    """The columns that say something of another: ``depth_flag`` or ``flag_depth``, then a plain ``flag``."""
    stem, labels = heading(column).stem, ["".join(words_of(kind)) for kind in kinds]
    own = {joined for label in labels for joined in (stem + label, label + stem, f"{label}of{stem}")}
    others = [name for name in names if name != column]
    found = [name for name in others if stem and heading(name).stem in own]
    return (*found, *(name for name in others if heading(name).stem in labels))


def first_matching(names: Sequence[str], synonyms: Sequence[str]) -> list[str]:
    """The names that match the first synonym that any name matches."""
    return next((found for synonym in synonyms if (found := matching(names, synonym))), [])
