"""How numbers and symbols look on the page."""

import re

from markupsafe import Markup, escape

_NUMERIC = re.compile(r"[-−+<>≤≥ ]*[\d\u202f,.]*\d(e[-+]?\d+)?( ?%)?|[–∞]?")
_POWER_OF_TEN = re.compile(r"(?<![\w.])(\d(?:\.\d+)?)e(?:\+|(-))0?(\d{1,3})(?!\w)")
_LEADING_WORD = re.compile(r"(?!(?:tan|cos|sin|log|exp)\b)[a-z]{3,}(?!\w)")
_LONG_WORD = re.compile(r"\S{30}")
_INDEX = "[0-9A-Za-zα-ω]"
_INDEXED_SYMBOL = re.compile(
    rf"(?<![\w.])(Δ?[^\W\d_]|∫)_({_INDEX}{{1,5}}(?:,{_INDEX}{{1,4}})*)(?!{_INDEX}|_)"
)


def unit_text(unit: str) -> str:
    return "–" if unit == "1" else unit


def capitalised(text: str) -> str:
    """A leading word gets a capital. A symbol such as n or σ does not: its case is its meaning."""
    return text[0].upper() + text[1:] if _LEADING_WORD.match(text) else text


def is_numeric(cell: str) -> bool:
    """Whether a cell can stand in a column of numbers."""
    return _NUMERIC.fullmatch(cell) is not None


def has_long_word(cell: str) -> bool:
    """Whether a cell holds a path or a hash, which alone may be broken to fit on paper."""
    return _LONG_WORD.search(cell) is not None


def with_subscripts(text: str) -> Markup:
    """Escaped text in which a one-letter symbol such as ``v_cr`` has its index lowered."""
    return Markup(_INDEXED_SYMBOL.sub(r"\1<sub>\2</sub>", str(escape(text))))


def with_powers(text: str) -> Markup:
    """Escaped text in which ``1.6e-04`` is set as a power of ten."""
    return Markup(
        _POWER_OF_TEN.sub(
            lambda found: f"{found[1]}\u202f×\u202f10<sup>{'−' if found[2] else ''}{found[3]}</sup>",
            str(escape(text)),
        )
    )
