"""The sheet of a building, with the coefficients that its user may replace."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from difflib import get_close_matches

from loadatlas.design.calculation import Calculation
from loadatlas.design.phrases import Phrase, fixed, phrase
from loadatlas.stats.errors import RefusalError

_UNCHECKED = "{clause}, unchecked"


def unchecked(clause: str) -> str:
    """A clause whose rule could be compared with no copy of the code."""
    return phrase(_UNCHECKED, clause=fixed(clause))


def is_unchecked(clause: str) -> bool:
    return isinstance(clause, Phrase) and clause.template == _UNCHECKED


@dataclass(frozen=True)
class Coefficient:
    key: str
    """Its name under ``[coefficients]``."""
    quantity: str
    value: float
    unit: str
    clause: str
    status: str
    """"checked", "unchecked" or "given"."""


@dataclass
class Record:
    overrides: Mapping[str, float] = field(default_factory=dict)
    sheet: Calculation = field(default_factory=Calculation)
    coefficients: dict[str, Coefficient] = field(default_factory=dict)

    def take(
        self,
        key: str,
        quantity: str,
        symbol: str,
        default: float,
        clause: str,
        unit: str = "",
        *,
        basis: str = "",
        within: tuple[float, float] = (0.0, 10.0),
    ) -> float:
        """Write down a coefficient: the user's if there is one, else the code's, which ``basis`` explains."""
        value, status = default, "unchecked" if is_unchecked(clause) else "checked"
        if key in self.overrides:
            value, status, basis = self.overrides[key], "given", ""
            clause = phrase("given as {key}", key=key)
            if not within[0] <= value <= within[1]:
                raise RefusalError(
                    f"coefficients.{key} is {value:g}, but it lies between {within[0]:g} and {within[1]:g}."
                )
        is_new = key not in self.coefficients
        self.coefficients[key] = Coefficient(key, quantity, value, unit, clause, status)
        if is_new:
            self.sheet.step(quantity, value, unit, basis, clause, symbol=symbol)
        self.sheet.symbols[symbol] = value
        return value

    def need(self, keys: tuple[str, ...], reason: str) -> None:
        """Refuse unless the user gave these coefficients, for which no value is built in."""
        if missing := [key for key in keys if key not in self.overrides]:
            raise RefusalError(
                f'{reason} Give {", ".join(missing)} under [coefficients], or set leave_out = ["wind"].'
            )

    def close(self) -> None:
        """Refuse a coefficient that was given and never used, and mark the unchecked lines."""
        if idle := [key for key in self.overrides if key not in self.coefficients]:
            near = get_close_matches(idle[0], self.coefficients, 1, 0.8)
            remedy = f'Did you mean "{near[0]}"?' if near else f"It takes: {', '.join(self.coefficients)}."
            raise RefusalError(f"coefficients.{idle[0]} has no part in this building. {remedy}")
        self.sheet.lines = [
            replace(line, clause=str(line.clause.values["clause"]), unchecked=True)
            if isinstance(line.clause, Phrase) and is_unchecked(line.clause)
            else line
            for line in self.sheet.lines
        ]

    def note(self, text: str) -> None:
        if text not in self.sheet.notes:
            self.sheet.notes.append(text)

    def warn(self, text: str) -> None:
        if text not in self.sheet.warnings:
            self.sheet.warnings.append(text)


SIGNED = (-4.0, 4.0)
"""The range of an aerodynamic coefficient."""
LOAD_FACTOR = (1.0, 3.0)
SHARE = (0.0, 1.0)
