"""What the inputs of design checks are built from. Field names are the keys of a check's TOML file."""

from abc import abstractmethod
from collections import Counter
from collections.abc import Iterator
from typing import Annotated, ClassVar, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

from loadatlas.design.calculation import Calculation
from loadatlas.design.phrases import fixed, phrase
from loadatlas.design.slips import likely_slip
from loadatlas.design.terms import as_written, numbered, term_of, unit_of

Sheet = TypeVar("Sheet", bound=Calculation)


class Inputs(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)

    def idle_keys(self) -> dict[str, str]:
        """The keys that have no effect here, each with the words that end "it has no effect …"."""
        return {}

    def slips(self, prefix: str) -> dict[str, str]:
        """Warnings of values that are possible but unlikely, by their dotted keys."""
        doubts = ((prefix + key, likely_slip(prefix + key, value)) for key, value in self.own_values())
        return {key: warning for key, warning in doubts if warning}

    def tables(self, prefix: str = "", number: int = 0) -> Iterator[tuple[str, int, "Inputs"]]:
        """Itself and each table of keys in it, with the start of its dotted keys and its number in a list.

        The keys of the only table of a list go without its number.
        """
        yield prefix, number, self
        for key, value in self:
            if isinstance(value, Inputs):
                yield from value.tables(f"{prefix}{key}.")
            elif isinstance(value, tuple) and value and isinstance(value[0], Inputs):
                for place, table in enumerate(value, 1):
                    yield from table.tables(f"{prefix}{key}{f'[{place}]' if value[1:] else ''}.", place)

    def own_values(self) -> Iterator[tuple[str, object]]:
        """The keys that have a value, but for tables."""
        for key, value in self:
            is_table = isinstance(value[0] if isinstance(value, tuple) and value else value, Inputs)
            if value not in (None, ()) and not is_table and not type(self).model_fields[key].exclude:
                yield key, value

    def _given(self, *keys: str) -> list[str]:
        return [key for key in keys if getattr(self, key) is not None]

    def _need_one_of(self, *keys: str) -> None:
        if len(self._given(*keys)) != 1:
            raise ValueError(f"give exactly one of {' and '.join(keys)}.")

    def _need_all_or_none(self, *keys: str) -> None:
        given = self._given(*keys)
        if given and (missing := [key for key in keys if key not in given]):
            raise ValueError(f"{given[0]} needs {' and '.join(missing)} too.")


class Check(Inputs):
    """Something that can be checked: a member, a joint, a slope."""

    could_govern: ClassVar[tuple[str, ...]] = ()
    """The limit states of this kind. Each is computed, or ruled out, or withholds the pass."""

    def start(self, sheet: Sheet) -> Sheet:
        """Write the inputs on a new sheet. Those that share a name, as two soils' do, say whose they are."""
        sheet.could_govern = self.could_govern
        tables = list(self.tables())
        names = Counter(term_of(type(table), key)[1] for *_, table in tables for key, _ in table.own_values())
        for prefix, number, table in tables:
            for key, value in table.own_values():
                symbol, name = term_of(type(table), key)
                if prefix and names[name] > 1:
                    name = phrase("{name} ({table})", name=fixed(name), table=prefix.rstrip("."))
                source = "" if key in table.model_fields_set else "default"
                symbol = numbered(symbol, number) if number else symbol
                sheet.given(name, symbol, as_written(value), unit_of(key), source, prefix + key)
        return sheet

    @abstractmethod
    def calculate(self) -> Calculation:
        """The steps and limit states. Raises RefusalError for inputs that the formulas do not cover."""


LEAST_PRESSURE_PA = 20.0
"""A smaller one, unless it is zero, was most likely meant in kPa."""


def _not_in_kilopascals(pressure_pa: float) -> float:
    if 0 < pressure_pa < LEAST_PRESSURE_PA:
        raise ValueError(f"{pressure_pa:g} looks like kPa. Give the pressure in Pa.")
    return pressure_pa


def _not_in_metres(size_mm: float) -> float:
    if size_mm < 1:
        raise ValueError(f"{size_mm:g} is under 1 mm. Give the size in mm.")
    return size_mm


Positive = Annotated[float, Field(gt=0, le=1e9)]
NotNegative = Annotated[float, Field(ge=0, le=1e9)]
Count = Annotated[int, Field(ge=1, le=1000)]
Share = Annotated[float, Field(gt=0, lt=1)]
Factor = Annotated[float, Field(gt=0, le=5)]
Angle = Annotated[float, Field(ge=0, le=90)]
Level = Annotated[float, Field(ge=-1e4, le=1e4)]
Length = Annotated[float, Field(ge=0.01, le=200)]
"""In metres. The upper bound catches a length that was given in millimetres."""
Size = Annotated[Positive, AfterValidator(_not_in_metres)]
"""In millimetres."""
Pressure = Annotated[NotNegative, AfterValidator(_not_in_kilopascals)]
"""In pascals."""
UnitWeight = Annotated[float, Field(ge=1, le=40)]
"""In kN/m³. The upper bound catches a density in kg/m³."""
