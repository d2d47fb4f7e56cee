"""Publishers' own formats. Each module here that lists ``FORMATS`` is found by itself."""

import pkgutil
import re
from functools import cache
from importlib import import_module

from loadatlas.datasets.native.format import Format
from loadatlas.datasets.sources import Source
from loadatlas.datasets.tables import Table


@cache
def formats() -> dict[str, Format]:
    modules = (import_module(module.name) for module in pkgutil.walk_packages(__path__, f"{__name__}."))
    return {each.name: each for module in modules for each in getattr(module, "FORMATS", ())}


def recognise(source: Source) -> Format | None:
    """The format of decoded text, from how it starts."""
    return next((each for each in formats().values() if each.start.match(source.data)), None)


def recognise_resaved(table: Table) -> Format | None:
    """The format of a publisher's table that has been through a spreadsheet."""
    names = {name.casefold(): name for name in table.names}
    for each in formats().values():
        if (
            each.resaved
            and all(column.casefold() in names for column in each.resaved)
            and any(element.name.casefold() in names for element in each.elements)
            and all(re.fullmatch(first, table.text(column)[0]) for column, first in each.resaved.items())
            and (each.confirm is None or each.confirm(table))
        ):
            return each
    return None
