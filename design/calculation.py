"""The record of a calculation: its inputs, steps, limit states and verdict."""

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, field

from loadatlas.design.formulas import formula as read_formula
from loadatlas.design.formulas import printed
from loadatlas.design.phrases import fixed, joined, phrase
from loadatlas.stats.errors import RefusalError

# A dimension that was chosen to meet its limit exactly must not fail by rounding.
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Line:
    """An input or a step. It prints as: quantity, symbol = formula = numbers = value unit, clause."""

    quantity: str
    value: float | str
    unit: str = ""
    formula: str = ""
    """Arithmetic if there are ``operands``. Otherwise it names the table or the method, in words."""
    clause: str = ""
    reconstructed: bool = False
    """The formula or value is the standard one, put in place of a damaged or missing print."""
    symbol: str = ""
    operands: tuple[float, ...] = ()
    """The values of the formula's symbols."""
    key: str = ""
    """Of an input, in the user's file."""
    part: str = field(default="", compare=False)
    """The heading that it stands under."""
    unchecked: bool = False
    """It has not been compared with the official text of its code."""

    @property
    def numbers(self) -> str:
        """The formula with its numbers in place of its symbols."""
        return read_formula(self.formula).with_numbers(self.operands) if self.operands else ""


@dataclass(frozen=True)
class LimitState:
    name: str
    demand: float
    capacity: float | None
    """None where the check only says what is needed, as nothing was given to compare it with."""
    unit: str
    formula: str
    clause: str = ""
    reconstructed: bool = False
    """Its formula, or a step before it, is reconstructed."""
    is_rule: bool = False
    """A rule of detailing, which governs only when it is broken."""
    operands: tuple[tuple[float, ...], ...] = ()
    """The values of the symbols on each side of the formula."""
    key: str = ""
    """The input that gives the capacity."""

    @property
    def numbers(self) -> str:
        """Demand ≤ capacity, with the numbers in place of the symbols."""
        sides = zip(self.formula.split(" ≤ "), self.operands, strict=False)
        return " ≤ ".join(read_formula(side).with_numbers(operands) for side, operands in sides)

    @property
    def utilisation(self) -> float | None:
        if self.capacity is None:
            return None
        return self.demand / max(self.capacity, _ROUNDING)

    @property
    def passes(self) -> bool | None:
        return None if self.utilisation is None else self.utilisation <= 1 + _ROUNDING

    @property
    def printed_utilisation(self) -> str:
        """With enough digits that a member which fails never shows as 1.00."""
        share = self.utilisation or 0.0
        if share > 100:
            return "> 100"
        digits = next((digits for digits in range(2, 9) if self.passes or round(share, digits) > 1), 9)
        return f"{share:.{digits}f}"

    @property
    def share(self) -> str:
        """As "1.09 in bending"."""
        return phrase("{share} in {name}", share=self.printed_utilisation, name=fixed(self.name))


@dataclass(frozen=True)
class Exemption:
    """A limit state that cannot govern here."""

    name: str
    reason: str
    clause: str = ""


@dataclass(frozen=True)
class Gap:
    """A limit state that could govern and was not checked. It withholds the pass."""

    name: str
    reason: str
    """What is missing and how to supply it, in full sentences."""
    keys: tuple[str, ...] = ()


@dataclass
class Calculation:
    """Filled in step by step, in the order of a calculation sheet."""

    lines: list[Line] = field(default_factory=list)
    limit_states: list[LimitState] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    section_mm: tuple[float, float] | None = None
    failure_probability: float | None = None
    inputs: list[Line] = field(default_factory=list)
    exemptions: list[Exemption] = field(default_factory=list)
    withheld: list[Gap] = field(default_factory=list)
    could_govern: tuple[str, ...] = ()
    """The limit states of this kind of structure. Whatever settles one has these words in its name."""
    symbols: dict[str, float] = field(default_factory=dict, repr=False)
    """The latest value of each symbol."""
    part: str = ""
    """The heading of the steps that are written next."""

    def __getitem__(self, symbol: str) -> float:
        return self.symbols[symbol]

    def let(self, symbol: str, value: float) -> float:
        """Give a symbol the value of something that is on the sheet already."""
        self.symbols[symbol] = float(value)
        return float(value)

    def evaluate(self, text: str, where: Mapping[str, float] | None = None) -> float:
        """The value of a formula, without writing it down."""
        return _worked_out(text, self._operands(text, where))

    def fork(self) -> "Calculation":
        """A copy in which to go on without changing this one."""
        twin = copy(self)
        vars(twin).update(
            {name: own.copy() for name, own in vars(self).items() if isinstance(own, list | dict)}
        )
        return twin

    def given(
        self, quantity: str, symbol: str, value: float | str, unit: str = "", source: str = "", key: str = ""
    ) -> None:
        """Write an input down."""
        if not isinstance(value, str):
            value = self.symbols[symbol] = float(value)
        self.inputs.append(Line(quantity, value, unit, clause=source, symbol=symbol, key=key))

    def step(
        self,
        quantity: str,
        value: float,
        unit: str = "",
        formula: str = "",
        clause: str = "",
        *,
        reconstructed: bool = False,
        symbol: str = "",
        unchecked: bool = False,
    ) -> float:
        """Write down a value from a table or a numerical method, which ``formula`` names, and return it."""
        marks = (reconstructed, symbol, (), "", self.part, unchecked)
        return self._write(Line(quantity, float(value), unit, formula, clause, *marks))

    def derive(
        self,
        quantity: str,
        equation: str,
        unit: str = "",
        clause: str = "",
        *,
        reconstructed: bool = False,
        where: Mapping[str, float] | None = None,
        value: float | None = None,
        unchecked: bool = False,
    ) -> float:
        """Work out ``symbol = formula`` from the symbols so far, write it down and return its value.

        ``where`` gives symbols that have no line of their own. ``value`` is the result, if it is at hand
        from a function of the same formula.
        """
        symbol, _, text = equation.rpartition(" = ")
        operands = self._operands(text, where)
        result = _worked_out(text, operands) if value is None else float(value)
        marks = (reconstructed, symbol, operands, "", self.part, unchecked)
        return self._write(Line(quantity, result, unit, text, clause, *marks))

    def remark(self, quantity: str, text: str, clause: str = "") -> None:
        """Write down a finding in words."""
        self.lines.append(Line(quantity, text, clause=clause, part=self.part))

    def require(
        self,
        name: str,
        inequality: str,
        unit: str = "",
        clause: str = "",
        *,
        reconstructed: bool = False,
        is_rule: bool = False,
        where: Mapping[str, float] | None = None,
        key: str = "",
    ) -> LimitState:
        """Work out the limit state ``demand ≤ capacity``.

        A demand alone only says what is needed. So does one whose capacity is the input ``key``, left out.
        """
        sides = inequality.split(" ≤ ")
        if key and not self.symbols.keys() >= set(read_formula(sides[-1]).symbols):
            sides.pop()
        operands = tuple(self._operands(side, where) for side in sides)
        demand, *capacity = (_worked_out(side, own) for side, own in zip(sides, operands, strict=True))
        marks = (reconstructed or any(line.reconstructed for line in self.lines), is_rule, operands, key)
        state = LimitState(name, demand, capacity[0] if capacity else None, unit, inequality, clause, *marks)
        self.limit_states.append(state)
        return state

    def cover(self, name: str, inequality: str, unit: str, clause: str, reason: str, *keys: str) -> None:
        """Check with the worst that the missing ``keys`` could be. If that fails, withhold the pass.

        In ``reason``, ``{share}`` is the utilisation of the worst case and ``{key}`` the first key.
        """
        state = self.require(name, inequality, unit, clause, is_rule=True)
        if not state.passes:
            self.limit_states.pop()
            self.withhold(name, phrase(reason, share=state.printed_utilisation, key=keys[0]), *keys)

    def check(
        self,
        name: str,
        demand: float,
        capacity: float | None,
        unit: str,
        formula: str,
        clause: str = "",
        *,
        reconstructed: bool = False,
        is_rule: bool = False,
    ) -> None:
        """Write down a limit state whose two sides are at hand."""
        reconstructed = reconstructed or any(line.reconstructed for line in self.lines)
        capacity = None if capacity is None else float(capacity)
        self.limit_states.append(
            LimitState(name, float(demand), capacity, unit, formula, clause, reconstructed, is_rule)
        )

    def rule_out(self, name: str, reason: str, clause: str = "") -> None:
        """Say why a limit state does not apply."""
        self.exemptions.append(Exemption(name, reason, clause))

    def withhold(self, name: str, reason: str, *keys: str) -> None:
        """Say that a limit state could not be checked, and which keys would let it be."""
        self.withheld.append(Gap(name, reason, keys))

    def _operands(self, text: str, where: Mapping[str, float] | None) -> tuple[float, ...]:
        known = {**self.symbols, **where} if where else self.symbols
        return tuple(float(known[symbol]) for symbol in read_formula(text).symbols)

    def _write(self, line: Line) -> float:
        """A step that is repeated word for word stands once."""
        value = float(line.value)
        if self.symbols.get(line.symbol) != value or line not in self.lines:
            self.lines.append(line)
        self.symbols[line.symbol] = value
        return value

    def used_symbols(self) -> set[str]:
        """Those that stand in a formula."""
        texts = [line.formula for line in self.lines if line.operands]
        texts += [
            side for state in self.limit_states if state.operands for side in state.formula.split(" ≤ ")
        ]
        return {symbol for text in texts for symbol in read_formula(text).symbols}

    def value(self, quantity: str) -> float | str:
        """The value of the last step with this name or symbol."""
        return {name: line.value for line in self.lines for name in (line.symbol, line.quantity)}[quantity]

    def state(self, name: str) -> LimitState:
        """The limit state with this name."""
        return {state.name: state for state in self.limit_states}[name]

    @property
    def needs(self) -> list[LimitState]:
        """The dimensions and forces that were worked out because none was given. A pass rests on them."""
        return [state for state in self.limit_states if state.capacity is None]

    @property
    def gaps(self) -> list[Gap]:
        """What withholds a pass, with any limit state of the kind that the calculation left unsettled."""
        if self.governing is None:
            reason = "There is nothing to compare it with. Give {key}."
            return self.withheld + [
                Gap(state.name, phrase(reason, key=state.key), (state.key,))
                for state in self.needs
                if state.key
            ]
        if not self.governing.passes:
            return list(self.withheld)
        settled: list[LimitState | Exemption | Gap] = [*self.limit_states, *self.exemptions, *self.withheld]
        return self.withheld + [
            Gap(name, "The calculation did not reach it.")
            for name in self.could_govern
            if not any(name in each.name for each in settled)
        ]

    @property
    def governing(self) -> LimitState | None:
        compared = [state for state in self.limit_states if state.utilisation is not None]
        contenders = [state for state in compared if not (state.is_rule and state.passes)] or compared
        return max(contenders, key=lambda state: (not state.passes, state.utilisation or 0.0), default=None)

    @property
    def utilisation(self) -> float | None:
        return None if self.governing is None else self.governing.utilisation

    @property
    def passes(self) -> bool | None:
        """False if any limit state fails, and None if none was compared or one that could govern is not."""
        if (governing := self.governing) is None:
            return None
        return None if governing.passes and self.gaps else governing.passes

    @property
    def reservations(self) -> list[str]:
        """What a pass rests on and what withholds it, in sentences."""
        gaps = [
            phrase("Not checked: {name}. {reason}", name=fixed(gap.name), reason=fixed(gap.reason))
            for gap in self.gaps
        ]
        if self.passes is False or not self.needs:
            return [*gaps]
        needs = joined((_need(state) for state in self.needs), "; ")
        return [*gaps, phrase("It needs at least: {needs}.", needs=needs)]

    @property
    def verdict(self) -> str:
        """In words. It is empty for a sheet that has no limit states."""
        if (state := self.governing) is None:
            return joined(["No verdict.", *self.reservations] if self.reservations else [])
        template = {
            True: "Passes: utilisation {share} in {name}.",
            False: "Fails: utilisation {share} in {name}.",
            None: "No verdict: what was checked holds, with utilisation {share} in {name}.",
        }[self.passes]
        finding = phrase(template, share=state.printed_utilisation, name=fixed(state.name))
        failed = [each for each in self.limit_states if each.passes is False and each is not state]
        also = phrase("It also fails with {states}.", states=joined((each.share for each in failed), "; "))
        return joined([finding, *([also] if failed else []), *self.reservations])


def _worked_out(text: str, operands: tuple[float, ...]) -> float:
    try:
        return float(read_formula(text).value(*operands))
    except (ArithmeticError, ValueError, TypeError):
        numbers = read_formula(text).with_numbers(operands)
        raise RefusalError(f"{text} has no value as {numbers}. Check the sizes and their units.") from None


def _need(state: LimitState) -> str:
    template = "{name} {amount} {unit}" if state.unit else "{name} {amount}"
    return phrase(template, name=fixed(state.name), amount=printed(state.demand), unit=fixed(state.unit))


def required(value: float | None, key: str, reason: str) -> float:
    """An optional input that this case cannot do without."""
    if value is None:
        raise RefusalError(f"{key} is missing: {reason}. Add it.")
    return value
