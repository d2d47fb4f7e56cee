"""Putting the texts of a sheet into its language.

A text is its own key in the catalogues beside this file. One that holds numbers or a user's words brings its
``template`` and ``values``, so that only the fixed words are looked up.
"""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib.resources import files
from string import Formatter
from typing import Literal

LanguageCode = Literal["en", "uk"]

_TWO_STOPS = re.compile(r"(?:(?<= дн)|(?<= р))\.\.")  # An abbreviation at the end of a sentence.
_DECIMAL_POINT = re.compile(r"(?<=\d)\.(?=\d)")
_ENGLISH_WORD = re.compile(
    r"(?<![\w,])(?!(?:min|max|sin|cos|tan|exp|abs)\b)(?:[A-Za-z][a-z]{2,}|as|at|by|i[fns]|no|o[fnr]|to)(?!\w)"
)
_UNIT = re.compile(r"(?:^|(?<=, )|(?<=[\d}] ))[A-Za-z0-9²³⁴·/()⁻¹]+(?=$|[;,)])")
_LETTERS = re.compile("[A-Za-z]+")
_PRINTED_NUMBER = re.compile(r"[-−+>≈\d.×⁰¹²³⁴⁵⁶⁷⁸⁹⁻ \u202fe%]+")
_PLACES = re.compile(r"\{[^{}]*\}")
_CITATION = re.compile(r"DBN|DSTU|SNiP|EN \d|ISO \d")
_MOST_WORDS_IN_A_NAME = 3


class Verbatim(str):
    """A user's own words, which are never translated."""


class Maths(str):
    """A number or a formula. Only its decimal mark changes with the language."""


@cache
def catalogue(code: LanguageCode) -> tuple[Mapping[str, str], Mapping[str, str], Mapping[str, str]]:
    """The whole texts of a language, the words that references to codes are made of, and the units."""
    texts: dict[str, str] = {}
    words: dict[str, str] = {}
    units: dict[str, str] = {}
    for path in files(__package__).joinpath(code).iterdir():
        entries = tomllib.loads(path.read_text(encoding="utf-8"))
        words |= entries.pop("citations", {})
        units |= entries.pop("units", {})
        texts |= entries
    return texts, words, units


@cache
def _patterns(code: LanguageCode) -> list[tuple[re.Pattern[str], str]]:
    """The templates as patterns, the wordiest first, for texts that come with their values already put in."""
    texts = catalogue(code)[0]
    found = []
    for template in sorted(texts, key=lambda each: -len(_PLACES.sub("", each))):
        names = list(map(_name, _PLACES.findall(template)))
        if names and len(set(names)) == len(names):
            *parts, last = map(re.escape, _PLACES.split(template))
            pattern = "".join(f"{part}(?P<{name}>.+?)" for part, name in zip(parts, names, strict=True))
            found.append((re.compile(pattern + last), texts[template]))
    return found


def _name(place: str) -> str:
    return place[1:-1].partition(":")[0]


def _unit(text: str, units: Mapping[str, str]) -> str:
    is_unit = set(_LETTERS.findall(text)) <= units.keys()
    return _LETTERS.sub(lambda name: units[name[0]], text) if is_unit else text


@dataclass
class Language:
    code: LanguageCode = "en"
    untranslated: set[str] = field(default_factory=set)
    """The texts that were left in English."""

    def __call__(self, text: str) -> str:
        if self.code == "en" or isinstance(text, Verbatim):
            return str(text)
        if isinstance(text, Maths):
            return _DECIMAL_POINT.sub(",", text.replace(", ", "; "))
        values: Mapping[str, object] | None = getattr(text, "values", None)
        if values is None:
            return self._fixed(text)
        pieces = Formatter().parse(self._fixed(getattr(text, "template", "")))
        joined = "".join(
            words + ("" if name is None else self._value(values[name], style or ""))
            for words, name, style, _ in pieces
        )
        return _TWO_STOPS.sub(".", joined)

    def _fixed(self, text: str) -> str:
        """References to codes, units and symbols need no entry of their own."""
        texts, words, units = catalogue(self.code)
        if text in texts:
            return texts[text]
        result = text
        if _CITATION.search(text):
            for english, own in words.items():
                result = re.sub(rf"(?<!\w){re.escape(english)}(?![a-z])", own, result)
        else:
            result = _DECIMAL_POINT.sub(",", _UNIT.sub(lambda unit: _unit(unit[0], units), result))
        if not _ENGLISH_WORD.search(_PLACES.sub("", result)):
            return result
        for pattern, own in _patterns(self.code) if "{" not in text else ():
            # "{one} and {other}" fits any sentence with that word, which must not come out half English.
            if (found := pattern.fullmatch(text)) and not any(map(self._is_unknown_prose, found.groups())):
                pieces = Formatter().parse(own)
                return "".join(part + self._fixed(found[name] if name else "") for part, name, _, _ in pieces)
        self.untranslated.add(text)
        return text

    def _is_unknown_prose(self, text: str) -> bool:
        if len(_ENGLISH_WORD.findall(text)) <= _MOST_WORDS_IN_A_NAME:
            return False
        (trial := Language(self.code))(text)
        return text in trial.untranslated

    def _value(self, value: object, style: str) -> str:
        if isinstance(value, str) and (hasattr(value, "template") or value.startswith("DBN V.")):
            return self(value)
        text = format(value, style)
        text = text.replace(",", "\u202f") if "," in style else text
        return _DECIMAL_POINT.sub(",", text).replace("-", "−") if _PRINTED_NUMBER.fullmatch(text) else text
