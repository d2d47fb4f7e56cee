"""What a module has to say about a publisher's format."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from loadatlas.datasets.readings import Element, Readings, Site
from loadatlas.datasets.series import Series
from loadatlas.datasets.sources import Source
from loadatlas.datasets.tables import Table, TableOptions

Found = Iterator[Readings | Site]

CUT_SHORT = "the file is cut short or corrupt. Download it again."


@dataclass(frozen=True)
class Request:
    source: Source
    """Decoded text."""
    elements: Sequence[Element] = ()
    """The wanted ones, of which the file may have only some."""
    options: TableOptions = field(default_factory=TableOptions)
    table: Table | None = None
    """The file as the table reader found it, if it is no longer in the publisher's own spelling."""


@dataclass(frozen=True)
class Format:
    name: str
    start: re.Pattern[bytes]
    """Matches the start of such a file and of no other. In a delimited file it ends within the header."""
    read: Callable[[Request], Found]
    """Gives the readings, and the position of any station that the file has."""
    elements: tuple[Element, ...] = ()
    """The preferred one first, where several give one variable. A station list has none."""
    resaved: Mapping[str, str] = field(default_factory=dict)
    """Columns, each with a pattern for its first cell, that mark the format in a spreadsheet's copy."""
    review: Callable[[Series], Series] | None = None
    """Flags a whole series that shows a known fault of the archive."""
    confirm: Callable[[Table], bool] | None = None
    """Further evidence that a copy must show, where the names in ``resaved`` are too plain."""
