"""What Prefect's UI shows of a run: its log, its name and its artifacts."""

import logging
import re
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager

import pandas as pd
from prefect.artifacts import create_markdown_artifact, create_table_artifact
from prefect.context import FlowRunContext
from prefect.logging.handlers import APILogHandler

from loadatlas.outputs.store.reading import open_run
from loadatlas.pipelines.base.log import LOGGER
from loadatlas.pipelines.base.wording import shown
from loadatlas.pipelines.changes.differences import values_at_stations
from loadatlas.pipelines.run.summary import RunSummary

_MOST_WARNINGS = 50
_MOST_ROWS = 500
_COLUMNS = 72
_MARKUP = re.compile(r"[\\`*\[\]<>|&~]|(?<!\w)_|(?<=\w):(?=//)")


@contextmanager
def logging_to_prefect() -> Iterator[None]:
    """Send the ``loadatlas`` log to the flow run, unless Prefect's own settings do so already."""
    level, handler = LOGGER.level, APILogHandler()
    handler.addFilter(lambda _: FlowRunContext.get() is not None)
    if not any(isinstance(each, APILogHandler) for each in LOGGER.handlers):
        LOGGER.addHandler(handler)
    LOGGER.setLevel(level or logging.INFO)
    try:
        yield
    finally:
        LOGGER.removeHandler(handler)
        LOGGER.setLevel(level)


def name_flow_run(name: str) -> None:
    if (context := FlowRunContext.get()) and context.flow_run:
        context.client.set_flow_run_name(context.flow_run.id, name)


def show_run(summary: RunSummary) -> None:
    """Name the flow run after the stored one, and give it the summary, the values and the changes."""
    run = open_run(summary.folder)
    name_flow_run(f"{run.manifest['name']} {run.run_id}{' (not published)' * bool(summary.held)}")
    lines = (*summary.lines, *(f"warning: {each}" for each in summary.warnings[:_MOST_WARNINGS]))
    text = "\n".join(map(_wrapped, lines))
    # Indented, it is a code block, in which users' text cannot act as Markdown.
    create_markdown_artifact(
        textwrap.indent(text, "    "), "loadatlas-summary", "What the run made, and its warnings."
    )
    changes = run.table("changes").sort_values(
        "change_percent", key=abs, ascending=False, na_position="first"
    )
    label = " (simulated data)" if run.manifest["simulated"] else ""
    for key, meaning, rows in (
        ("values", "The 50-year value at each station", values_at_stations(run)),
        ("changes", "Changes since the published run, the largest first", changes),
        ("losses", "What the published run had, and this one lacks or tells otherwise", run.table("losses")),
    ):
        if len(rows):
            part = f": the first {_MOST_ROWS} of {len(rows):,} rows" if len(rows) > _MOST_ROWS else ""
            create_table_artifact(_cells(rows), f"loadatlas-{key}", f"{meaning}{label}{part}.")


def _wrapped(line: str) -> str:
    """The UI does not wrap a code block. A command stays on one line, to be copied."""
    if "loadatlas approve" in line:
        return line
    indent = " " * (len(line) - len(line.lstrip()) + 2)
    return textwrap.fill(
        line, _COLUMNS, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )


def _cells(rows: pd.DataFrame) -> list[dict[str, str]]:
    """The UI reads each cell as Markdown, so users' text is escaped."""
    records = rows.head(_MOST_ROWS).dropna(axis="columns", how="all").to_dict("records")
    return [
        {str(name): _MARKUP.sub(r"\\\g<0>", shown(cell)) for name, cell in row.items()} for row in records
    ]
