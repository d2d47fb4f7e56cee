"""The registry of codes, by the names that project files use for them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NoReturn, TypeVar

from loadatlas.design.loads.dbn2006 import provisions as dbn2006
from loadatlas.design.loads.en1991 import provisions as en1991
from loadatlas.design.loads.rules import Rule
from loadatlas.design.loads.zones import CODE_ZONES
from loadatlas.stats.errors import RefusalError


@dataclass(frozen=True)
class Code:
    title: str
    """As the tables and sheets name it."""
    edition: str


@dataclass(frozen=True)
class LoadCode(Code):
    rules: Mapping[str, Rule] = field(default_factory=dict)
    """By load. A load without a rule has no design values by this code."""
    zones: Mapping[str, tuple[float, ...]] = field(default_factory=dict)
    """The zone values of the code's own maps, by load and in its unit."""
    adjustable: tuple[str, ...] = ()
    """The kinds of value whose factor a project may set, as ``code_factors.<code>_<kind>``."""


_Code = TypeVar("_Code", bound=Code)


class Registry(dict[str, _Code]):
    """Codes by name. Looking up another name is refused, so no code ever stands in for an unknown one."""

    def __missing__(self, name: str) -> NoReturn:
        known = ", ".join(f'"{key}" ({code.title})' for key, code in self.items())
        raise RefusalError(f'the code "{name}" is not known. Choose from: {known}.')


LOAD_CODES: Registry[LoadCode] = Registry(
    dbn=LoadCode(
        "DBN V.1.2-2",
        "2006, with Amendments 1 and 2",
        dbn2006.RULES,
        CODE_ZONES["dbn"],
        adjustable=("quasi_permanent",),
    ),
    eurocode=LoadCode(
        "Eurocode",
        "EN 1990:2002, EN 1991-1-3:2003, EN 1991-1-4:2005 and EN 1991-1-5:2003, with no national annex",
        en1991.RULES,
        CODE_ZONES["eurocode"],
        adjustable=("design", "combination", "frequent", "quasi_permanent"),
    ),
)

FATIGUE_CODES: Registry[Code] = Registry(
    dbn=Code("DBN V.2.6-198", "2014"),
    en1993=Code("EN 1993-1-9", "2005"),
)
