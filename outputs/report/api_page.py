"""The page that describes the HTTP API, and tries its examples, with nothing from outside the server."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from loadatlas.outputs.report.document import render_template


@dataclass(frozen=True)
class Example:
    address: str
    body: Mapping[str, Any] | None = None


def render_api_page(openapi: Mapping[str, Any], examples: Mapping[str, Sequence[Example]]) -> str:
    """``examples`` are by the path of their route."""
    styles, scripts = ("page", "blocks", "explorer", "api"), ("elements", "api")
    return render_template("api.html", styles, scripts, openapi=openapi, examples=examples)
