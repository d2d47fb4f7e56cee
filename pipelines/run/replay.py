"""Running a stage only when something that it reads has changed."""

from dataclasses import dataclass, field, replace

from loadatlas.pipelines.run.stages import Stage
from loadatlas.pipelines.workspace.cache import pickled_digest
from loadatlas.pipelines.workspace.workspace import StageRecord, Workspace, matching_files

# These say where and when a run happens, and change no result.
_OPERATING_SETTINGS = {"compute", "publish", "fetch"}


@dataclass(frozen=True)
class _Memory:
    record: StageRecord
    tables_read: dict[str, list[str]]
    tables_made: dict[str, str]


@dataclass
class Replayer:
    workspace: Workspace
    replayed: list[str] = field(default_factory=list)
    _table_digests: dict[str, list[str]] = field(default_factory=dict)

    def run(self, stage: Stage) -> None:
        workspace = self.workspace
        key = workspace.cache.key(
            "stage", stage.name, workspace.project.model_dump(exclude=_OPERATING_SETTINGS)
        )
        memory: _Memory | None = workspace.cache.get(key)
        if memory is not None and self._still_holds(memory):
            workspace.records.append(replace(memory.record, recomputed_stations=[]))
            self.replayed.append(stage.name)
        else:
            workspace.records.append(record := StageRecord())
            stage.load()(workspace)
            read = {name: list(self._table_digests.get(name, [])) for name in record.tables_read}
            made = {name: pickled_digest(rows).hex() for name, rows in record.tables.items()}
            workspace.cache.put(key, memory := _Memory(record, read, made))
        for name, digest in memory.tables_made.items():
            self._table_digests.setdefault(name, []).append(digest)

    def _still_holds(self, memory: _Memory) -> bool:
        record = memory.record
        if any(self._table_digests.get(name, []) != digests for name, digests in memory.tables_read.items()):
            return False
        if any(matching_files(pattern) != found for pattern, found in record.patterns.items()):
            return False
        try:
            return self.workspace.current_digests(list(record.inputs)) == list(record.inputs.values())
        except OSError:
            return False
