"""Formulas as an engineer writes them, which can be worked out and printed with their numbers.

In ``10⁶ q_m l²/(8 W_y)`` a space multiplies, and products and quotients go from left to right. A symbol is
a word with an optional index, as ``f_m,d``. Angles are in degrees. Formulas come from the source alone,
never from a user's file.
"""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from statistics import NormalDist

_FUNCTIONS: dict[str, Callable[..., float]] = {
    "√": math.sqrt,
    "sin": lambda degrees: math.sin(math.radians(degrees)),
    "cos": lambda degrees: math.cos(math.radians(degrees)),
    "tan": lambda degrees: math.tan(math.radians(degrees)),
    "atan": lambda ratio: math.degrees(math.atan(ratio)),
    "exp": math.exp,
    "ln": math.log,
    "lg": math.log10,
    "abs": abs,
    "min": min,
    "max": max,
    "ceil": math.ceil,
    "Φ": lambda x: math.erfc(-x / math.sqrt(2)) / 2,
    "Φ⁻¹": NormalDist().inv_cdf,
}
_OF_ANGLES = ("sin(", "cos(", "tan(")
_LETTER = "A-Za-zΑ-Ωα-ω"
_TOKEN = re.compile(
    rf"(?P<call>(?:{'|'.join(_FUNCTIONS)})\()"
    r"|(?P<number>\d+(?:\.\d+)?|π)"
    rf"|(?P<symbol>[{_LETTER}][{_LETTER}0-9₀-₉′]*(?:_[{_LETTER}0-9]+(?:,[{_LETTER}0-9]+)*)?)"
    r"|(?P<power>⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)"
    r"|(?P<sign>[-+−×/^(),])"
    r"|(?P<space> +)"
    r"|(?P<other>.)"
)
_PLAIN = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_IN_PYTHON = {"−": "-", "×": "*", "^": "**", "π": repr(math.pi)}
_AGREEMENT = 5e-4


@dataclass(frozen=True)
class Formula:
    symbols: tuple[str, ...]
    """In the order of the operands that ``value`` and ``with_numbers`` take."""
    value: Callable[..., float]
    _pieces: tuple[str | int, ...]

    def with_numbers(self, operands: Sequence[float]) -> str:
        """With four digits to a number, or as many more as the printed numbers need to give the result."""
        digits = next((digits for digits in range(4, 12) if self._survives(operands, digits)), 12)
        pieces, texts = ("", *self._pieces, ""), []
        for before, piece, after in zip(pieces, pieces[1:], pieces[2:], strict=False):
            if isinstance(piece, str):
                texts.append(piece)
                continue
            text = printed(operands[piece], digits)
            if before in _OF_ANGLES and after == ")":
                text += "°"
            elif (text.startswith("−") or "×" in text) and not (str(before).endswith("(") and after == ")"):
                text = f"({text})"
            texts.append(text)
        return "".join(texts)

    def _survives(self, operands: Sequence[float], digits: int) -> bool:
        try:
            rounded = self.value(*(float(f"{each:.{digits}g}") for each in operands))
            return math.isclose(rounded, self.value(*operands), rel_tol=_AGREEMENT, abs_tol=1e-300)
        except (ArithmeticError, ValueError, TypeError):
            return False


def printed(number: float, digits: int = 4) -> str:
    """As ``1250``, ``−0.031`` or ``2.25 × 10⁸``."""
    if not math.isfinite(number):
        return {math.inf: "∞", -math.inf: "−∞"}.get(number, "?")
    mantissa, exponent = f"{number:.{digits - 1}e}".split("e")
    if -4 <= int(exponent) < 6:
        text = f"{float(f'{mantissa}e{exponent}') + 0.0:.12g}"
    else:
        text = f"{float(mantissa):.12g} × 10{str(int(exponent)).translate(_RAISED)}"
    return text.replace("-", "−")


@cache
def formula(text: str) -> Formula:
    """Read a formula. Raises SyntaxError for one that is not arithmetic."""
    symbols: dict[str, int] = {}
    code: list[str] = []
    pieces: list[str | int] = []
    after_operand = False
    for match in _TOKEN.finditer(text):
        kind, token = match.lastgroup, match.group()
        if kind == "other":
            raise SyntaxError(f'"{token}" in "{text}" is not arithmetic')
        if kind == "space":
            pieces.append(token)
            continue
        if after_operand and (kind in ("call", "number", "symbol") or token == "("):
            code.append("*")
            pieces.append("× " if pieces[-1] == " " else " × ")
        after_operand = kind in ("number", "symbol", "power") or token == ")"
        pieces.append(symbols.setdefault(token, len(symbols)) if kind == "symbol" else token)
        if kind == "symbol":
            code.append(f"x{symbols[token]}")
        elif kind == "call":
            code.append(f"functions[{token[:-1]!r}](")
        elif kind == "power":
            code.append(f"**({token.translate(_PLAIN)})")
        else:
            code.append(_IN_PYTHON.get(token, token))
    source = f"lambda {', '.join(f'x{position}' for position in symbols.values())}: {''.join(code)}"
    value = eval(source, {"__builtins__": {}, "functions": _FUNCTIONS})
    return Formula(tuple(symbols), value, tuple(pieces))
