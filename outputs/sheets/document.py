"""What a sheet is made of, and the page that holds it."""

import base64
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from jinja2 import Environment, StrictUndefined, Template
from markupsafe import Markup, escape

from loadatlas.outputs.report.wording import with_subscripts
from loadatlas.outputs.sheets.drawings import SnowDrawing, WindDrawing, svg
from loadatlas.outputs.sheets.language import Language, Maths, Verbatim

_POWER = re.compile(r"\^(\d+(?:[.,]\d+)?|\([^()]*\))")


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 2


@dataclass(frozen=True)
class Paragraph:
    text: str
    kind: str = ""
    """"warning", "passes", "fails" or "open" sets it apart."""


@dataclass(frozen=True)
class Equation:
    """It prints as: quantity, then the terms joined by equals signs, the unit, and the source."""

    quantity: str
    terms: tuple[str, ...]
    unit: str = ""
    basis: str = ""
    source: str = ""


@dataclass(frozen=True)
class Equations:
    rows: tuple[Equation, ...]


@dataclass(frozen=True)
class Table:
    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class Image:
    png: bytes
    caption: str


@dataclass(frozen=True)
class Together:
    """Blocks that a page break does not part."""

    blocks: tuple["Block", ...]


Block = Heading | Paragraph | Equations | Table | Image | SnowDrawing | WindDrawing | Together


def render_sheet(title: str, subtitle: str, blocks: Sequence[Block], language: Language) -> str:
    """One page with no script and nothing to fetch. It ends with the block for signatures."""

    def say(text: str) -> Markup:
        if isinstance(text, Verbatim):
            return escape(text)
        marked = str(with_subscripts(language(text)))
        return Markup(_POWER.sub(r"<sup>\1</sup>", marked) if isinstance(text, Maths) else marked)

    return _template().render(
        title=title,
        subtitle=subtitle,
        blocks=blocks,
        language=language,
        say=say,
        draw=lambda drawing: svg(drawing, language),
        style=Markup(_text("sheet.css")),
    )


def _text(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


@cache
def _template() -> Template:
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["kind"] = lambda block: type(block).__name__
    environment.filters["base64"] = lambda content: base64.b64encode(content).decode()
    environment.tests["number"] = lambda cell: isinstance(cell, Maths) and not re.search(r"[^\W\d]", cell)
    return environment.from_string(_text("sheet.html"))
