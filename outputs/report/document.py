"""The page itself: templates filled, and styles, scripts and data inlined."""

import base64
import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from loadatlas.outputs.report.wording import (
    capitalised,
    has_long_word,
    is_numeric,
    with_powers,
    with_subscripts,
)
from loadatlas.outputs.sections import Grid, Section
from loadatlas.wording import number

_TEXT_CHARACTERS, _CELL_PADDING = 90, 2
_STYLES = ("page", "blocks", "explorer", "place", "print")
# The scripts share one scope, and each uses only those before it.
_SCRIPTS = (
    "elements",
    "tables",
    "run",
    "names",
    "address",
    "downloads",
    "site/rasters",
    "site/kriging",
    "site/surface",
    "site/outlines",
    "site/answer",
    "site/design",
    "stations/doubts",
    "stations/charts",
    "stations/view",
    "stations/directory",
    "map/colours",
    "map/viewport",
    "map/painter",
    "map/overlays",
    "map/legend",
    "map/atlas",
    "place/parsing",
    "place/towns",
    "place/headline",
    "place/details",
    "place/finder",
    "start",
)
_PRINTING = ("printing",)


@dataclass(frozen=True)
class Explorer:
    """What the interactive map and the list of stations are drawn from."""

    data: Mapping[str, Any]
    has_map: bool = False
    has_stations: bool = False
    facts: tuple[str, ...] = ()
    """A few words on its size, for the head of the page."""
    has_sites: bool = False
    """It can give the loads at any place."""


def render_page(
    manifest: Mapping[str, Any], opening: Sequence[Section], explorer: Explorer, sections: Sequence[Section]
) -> str:
    """The map, the ``opening`` sections and the stations, then the other ``sections``."""
    is_interactive = explorer.has_map or explorer.has_stations
    scripts = _PRINTING + (_SCRIPTS if is_interactive else ())
    return render_template(
        "page.html",
        _STYLES,
        scripts,
        manifest=manifest,
        opening=opening,
        explorer=explorer,
        sections=sections,
    )


def render_template(name: str, styles: Sequence[str], scripts: Sequence[str], **values: Any) -> str:
    """A template with its styles and scripts inlined, and the hash by which its policy allows the scripts."""
    script = _joined("scripts", scripts, "js")
    script_hash = Markup(base64.b64encode(hashlib.sha256(script.encode()).digest()).decode())
    template = _environment().get_template(name)
    return template.render(
        values, style=_joined("styles", styles, "css"), script=script, script_hash=script_hash
    )


def compile_page() -> None:
    """Do ahead of time the part of ``render_page`` that needs no results."""
    for name in ("page.html", "blocks.html", "maps.html", "stations.html"):
        _environment().get_template(name)


def _joined(folder: str, names: Sequence[str], suffix: str) -> Markup:
    paths = (files(__package__).joinpath("assets", folder, *f"{name}.{suffix}".split("/")) for name in names)
    return Markup("\n".join(path.read_text(encoding="utf-8") for path in paths))


def _numeric_columns(grid: Grid) -> list[bool]:
    return [all(map(is_numeric, cells)) for cells in zip(*grid.rows, strict=False)] or [False] * len(
        grid.header
    )


def _is_wide(grid: Grid) -> bool:
    """Whether a table needs more than the width of the text."""
    columns = zip(grid.header, *grid.rows, strict=False)
    return sum(max(map(len, cells)) + _CELL_PADDING for cells in columns) > _TEXT_CHARACTERS


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {
        "allow_nan": False,
        "ensure_ascii": False,
        "separators": (",", ":"),
    }
    environment.tests["unbroken"] = has_long_word
    environment.filters.update(
        number=number,
        json_text=lambda value: json.dumps(value, indent=2),
        subscripts=with_subscripts,
        capitalised=capitalised,
        powers=with_powers,
        is_wide=_is_wide,
        numeric_columns=_numeric_columns,
        kind=lambda block: type(block).__name__,
        base64=lambda content: Markup(base64.b64encode(content).decode()),
    )
    return environment
