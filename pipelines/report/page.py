"""The report of a run, from its tables, the sections of its stages and its manifest."""

from collections.abc import Sequence
from typing import Any

from loadatlas.outputs.report.document import render_page
from loadatlas.outputs.report.provenance import provenance_section
from loadatlas.outputs.sections import Section
from loadatlas.outputs.store.reading import RunTables
from loadatlas.pipelines.report.contents import Contents
from loadatlas.pipelines.report.explorer import explorer_of
from loadatlas.pipelines.report.summary import summary_sections
from loadatlas.pipelines.report.validation import validation_sections


def render_report(tables: RunTables, sections: Sequence[Section], manifest: dict[str, Any]) -> str:
    """The text of ``report.html``: one file that needs nothing from outside itself."""
    contents = Contents(tables)
    return render_page(
        manifest,
        summary_sections(contents),
        explorer_of(contents, manifest),
        [*validation_sections(contents), *sections, provenance_section(manifest)],
    )
