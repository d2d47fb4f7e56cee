"""Running a stage only when something that it reads has changed: a setting, a table or a file."""

import time
from dataclasses import dataclass, field, replace

from loadatlas.pipelines.base.log import LOGGER
from loadatlas.pipelines.run.stages import Stage
from loadatlas.pipelines.workspace.cache import pickled_digest
from loadatlas.pipelines.workspace.inputs import matching_files
from loadatlas.pipelines.workspace.watching import setting, watched
from loadatlas.pipelines.workspace.workspace import StageRecord, Workspace
from loadatlas.wording import some


@dataclass(frozen=True)
class _Memory:
    record: StageRecord
    settings_read: dict[str, str]
    tables_read: dict[str, list[str]]
    tables_made: dict[str, str]


@dataclass(frozen=True)
class Outcome:
    """How a stage went."""

    is_replayed: bool
    sources: dict[str, list[str]]
    """For each table that it read, the earlier stages that made it."""
    message: str


@dataclass
class Replayer:
    workspace: Workspace
    replayed: list[str] = field(default_factory=list)
    _made: dict[str, dict[str, str]] = field(default_factory=dict)
    """For each table, the hash of the rows that each stage has added."""

    def run(self, stage: Stage) -> Outcome:
        workspace, started = self.workspace, time.monotonic()
        key = workspace.cache.key("stage", stage.name, workspace.project_file)
        memory: _Memory | None = workspace.cache.get(key)
        cause = "the cache has no result from this version" if memory is None else self._what_changed(memory)
        if memory is None or cause:
            LOGGER.info("%s: computing, as %s.", stage.name, cause)
            workspace.cache.put(key, memory := self._computed(stage))
            how = f"Computed in {time.monotonic() - started:.1f} s"
        else:
            workspace.records.append(replace(memory.record, recomputed_stations=[]))
            self.replayed.append(stage.name)
            how = "Replayed, as nothing that it reads has changed"
        LOGGER.info("%s: %s. %s", stage.name, how, _account(memory))
        for warning in memory.record.warnings:
            LOGGER.warning("%s: %s", stage.name, warning)
        sources = {name: list(self._made[name]) for name in sorted(memory.tables_read) if name in self._made}
        for name, digest in memory.tables_made.items():
            self._made.setdefault(name, {})[stage.name] = digest
        return Outcome(not cause, sources, f"{how}.")

    def _computed(self, stage: Stage) -> _Memory:
        workspace, project = self.workspace, self.workspace.project
        workspace.records.append(record := StageRecord())
        workspace.project = watched(project, record.settings_read)
        try:
            stage.load()(workspace)
        finally:
            workspace.project = project
        return _Memory(
            record,
            {name: self._setting_digest(name) for name in sorted(record.settings_read)},
            {name: self._table_digests(name) for name in sorted(record.tables_read)},
            {name: pickled_digest(rows).hex() for name, rows in record.tables.items()},
        )

    def _setting_digest(self, name: str) -> str:
        return self.workspace.cache.key(setting(self.workspace.project, name))

    def _table_digests(self, name: str) -> list[str]:
        return list(self._made.get(name, {}).values())

    def _what_changed(self, memory: _Memory) -> str:
        """The first reason why the remembered results no longer hold; empty if they do."""
        workspace, record = self.workspace, memory.record
        for name, digest in memory.settings_read.items():
            if self._setting_digest(name) != digest:
                return f'the setting "{name}" has changed'
        for name, digests in memory.tables_read.items():
            if self._table_digests(name) != digests:
                return f"the table {name} has changed"
        for pattern, found in record.patterns.items():
            if matching_files(pattern) != found:
                return f"other files match {workspace.relative(pattern)}"
        try:
            now = workspace.inputs.digests(list(record.inputs))
        except OSError:
            return "one of its files cannot be read"
        changed = [
            path for (path, was), digest in zip(record.inputs.items(), now, strict=True) if was != digest
        ]
        return f"there is new content in {some(list(map(workspace.relative, changed)))}" if changed else ""


def _account(memory: _Memory) -> str:
    record = memory.record
    parts = {
        "Settings": ", ".join(memory.settings_read),
        "Files": f"{len(record.inputs):,}" if record.inputs else "",
        "Tables read": ", ".join(name for name, digests in memory.tables_read.items() if digests),
        "Rows made": ", ".join(f"{name} {len(rows):,}" for name, rows in record.tables.items()),
    }
    return " ".join(f"{label}: {text}." for label, text in parts.items() if text)
