"""What a run was made from, as its manifest records it."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

from loadatlas.outputs.sections import Block, Grid, Section, Text

_MOST_INPUTS = 500
_FACTS = {
    "run_id": "Run",
    "created": "Computed at (UTC)",
    "previous_run_id": "Previous run",
    "seed": "Random seed",
    "code_version": "Hash of the program",
}


def provenance_section(manifest: Mapping[str, Any]) -> Section:
    facts = [(title, str(manifest[key])) for key, title in _FACTS.items() if manifest.get(key) is not None]
    facts += [
        (
            "Libraries",
            ", ".join(f"{name} {version}" for name, version in manifest.get("libraries", {}).items()),
        ),
        (
            "Tables (rows)",
            ", ".join(f"{name} ({rows:,})" for name, rows in manifest.get("tables", {}).items()),
        ),
    ]
    inputs = tuple(manifest.get("inputs", {}).items())
    listed = (
        f"The first {_MOST_INPUTS} of {len(inputs):,} input files"
        if len(inputs) > _MOST_INPUTS
        else "Input files"
    )
    grids = (
        Grid(("", ""), tuple(facts)),
        Grid(("File", "Reason"), tuple(manifest.get("skipped_files", {}).items()), "Files that were skipped"),
        Grid(
            ("File", f"Hash ({manifest.get('input_hash', 'content')})"),
            inputs[:_MOST_INPUTS],
            listed,
            is_folded=True,
        ),
        Grid(
            ("Table", "Keys"),
            tuple(_settings("", manifest.get("settings", {}))),
            "Settings, with their defaults",
            is_folded=True,
        ),
    )
    blocks: list[Block] = [
        Text("What this run was made from. The file manifest.json holds the record in full.")
    ]
    return Section("Provenance", (*blocks, *(grid for grid in grids if grid.rows)))


def _settings(name: str, table: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """A row for each table of the project file; what is nested deeper stays inline."""
    inner: dict[str, Mapping[str, Any]] = {}
    for key, value in table.items():
        if isinstance(value, dict) and name in ("", "loads"):
            inner[f"{name}.{key}".lstrip(".")] = value
        elif not name and isinstance(value, list):
            inner |= {f"{key} {k}": each for k, each in enumerate(value, 1) if isinstance(each, dict)}
    own = {key: value for key, value in table.items() if not (inner and isinstance(value, dict | list))}
    if keys := _inline(own):
        yield name or "project", keys
    for key, value in inner.items():
        yield from _settings(key, value)


def _inline(table: Mapping[str, Any]) -> str:
    return ", ".join(
        f"{key} = {_value(value)}" for key, value in table.items() if value not in (None, [], {})
    )


def _value(value: Any) -> str:
    if isinstance(value, dict):
        return f"{{ {_inline(value)} }}"
    if isinstance(value, list):
        return f"[{', '.join(map(_value, value))}]"
    return json.dumps(value, ensure_ascii=False)
