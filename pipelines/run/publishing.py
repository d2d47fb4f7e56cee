"""From the stages' tables to a stored run: changes, report, workbook, and the switch of ``latest``."""

import shlex
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import pyarrow as pa

from loadatlas.outputs.store.draft import Draft
from loadatlas.outputs.store.latest import switch_latest
from loadatlas.outputs.store.writing import new_run_id
from loadatlas.outputs.workbook import workbook
from loadatlas.pipelines.base.log import LOGGER
from loadatlas.pipelines.changes.review import lacks_map, review_changes
from loadatlas.pipelines.report.page import render_report
from loadatlas.pipelines.run.headline import headline
from loadatlas.pipelines.run.manifest import build_manifest
from loadatlas.pipelines.run.summary import RunSummary
from loadatlas.pipelines.workspace.workspace import StageRecord, Workspace

_WORKBOOK_TABLES = (
    "stations",
    "station_values",
    "design_values",
    "map_validation",
    "material_values",
    "reliability",
    "tower_response",
    "fatigue",
    "design_checks",
    "structures",
    "structure_loads",
    "changes",
    "losses",
)


def publish(workspace: Workspace, draft: Draft) -> RunSummary:
    root = draft.root
    workspace.records.append(StageRecord())
    manifest = build_manifest(workspace, new_run_id(root))
    of_stages = set(manifest["warnings"])
    changes = review_changes(workspace, root, manifest)
    records, tables = workspace.records, workspace.all_tables()
    manifest["tables"] = {name: len(table) for name, table in tables.items()}

    sections = [section for record in records for section in record.sections]
    files = {name: content for record in records for name, content in record.files.items()}
    sheets = {"run": _cover(manifest)} | {name: tables[name] for name in _WORKBOOK_TABLES if name in tables}
    with ThreadPoolExecutor(1) as beside:
        made = {
            "report.html": lambda: render_report(workspace, sections, manifest).encode(errors="replace"),
            "tables.xlsx": beside.submit(workbook, sheets).result,
        }
        folder = draft.finish(manifest, tables, {**files, **made})
    if not manifest["held"]:
        switch_latest(root, manifest["run_id"])
    lines = (*headline(workspace, manifest), *changes, *_whereabouts(manifest, root))
    LOGGER.info("%s", "\n".join(lines))
    for message in (*manifest["held"], *(each for each in manifest["warnings"] if each not in of_stages)):
        LOGGER.warning("%s", message)
    held, warnings = tuple(manifest["held"]), tuple(manifest["warnings"])
    lost = tuple(manifest["lost"])
    checks = tables["network_checks"].to_pylist() if "network_checks" in tables else []
    findings = tuple(each["summary"] for each in checks if each["is_finding"])
    return RunSummary(manifest["run_id"], folder, held, warnings, lines, lacks_map(workspace), lost, findings)


def _cover(manifest: dict[str, Any]) -> pa.Table:
    facts = {
        "project": manifest["name"],
        "inputs": "simulated" if manifest["simulated"] else "listed in manifest.json",
        "run": manifest["run_id"],
        "created": manifest["created"],
        "columns and units": "described in datapackage.json",
    }
    return pa.table({"fact": list(facts), "value": list(facts.values())})


def _whereabouts(manifest: dict[str, Any], root: Path) -> Iterator[str]:
    run_id = manifest["run_id"]
    if manifest["held"]:
        yield "Not published." if manifest["lost"] else "Held for approval."
        yield from (f"  {reason}" for reason in manifest["held"])
        yield f"Read {root / 'runs' / run_id / 'report.html'}. If an input is wrong, mend it and run again."
        yield f"If the change is meant: loadatlas approve {shlex.quote(str(root))} {run_id}"
    else:
        yield f"{len(manifest['tables'])} tables and report.html are in {root / 'latest'}"
