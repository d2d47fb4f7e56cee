"""Reducing a station while its file is at hand, where the file looks like all that there is of it.

The series then need not pass through the cache. The result carries the key of the station's reduction, so it
is used only if the guess was right. A step that needs the series later reads the file again.
"""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from loadatlas.datasets.errors import InputError
from loadatlas.pipelines.records.network.batches import Steps, results
from loadatlas.pipelines.records.network.files import (
    Contents,
    Inventory,
    SourceFile,
    record_files,
    take_inventory,
)
from loadatlas.pipelines.records.network.station import Method, Reduced, method_of
from loadatlas.pipelines.workspace.cache import Cache
from loadatlas.pipelines.workspace.workspace import Workspace

_QUICK_TO_READ_S = 0.012
_REDUCING_S = 0.001

Ahead = dict[str, Reduced]
"""Reductions that are already made, by their keys."""


@dataclass(frozen=True)
class _InMemory(Cache):
    entries: dict[str, object] = field(default_factory=dict)

    def get(self, key: str) -> Any | None:
        return self.entries.get(key)

    def put_small(self, key: str, value: object) -> None:
        self.entries[key] = value


@dataclass(frozen=True)
class _Reading:
    file: SourceFile
    method: Method | None
    """None if the file is only to be read."""

    @property
    def key(self) -> str:
        return self.file.key

    @property
    def seconds(self) -> float:
        return self.file.seconds + (_REDUCING_S if self.method else 0)

    def steps(self, cache: Cache) -> Steps[tuple[Contents, Ahead]]:
        if self.method is None:
            return self.file.run(cache), {}
        contents = self.file.run(at_hand := _InMemory(cache.folder, cache.code))
        yield
        ahead = yield from self._reduced(contents, self.method, at_hand)
        if not ahead or any(each.suspects for each in ahead.values()):
            for key, series in at_hand.entries.items():
                cache.put_small(key, series)
        return contents, ahead

    def _reduced(self, contents: Contents, method: Method, cache: Cache) -> Steps[Ahead]:
        name = self.file.path.stem
        if contents.misread or [share.station_id for share in contents.shares] != [name]:
            return {}
        job = method.reduction(method.station(name, [(self.file, contents.shares[0])], cache), cache)
        try:
            return {job.key: (yield from job.steps(cache))}
        except InputError:
            return {}  # It is raised again in its turn, if the station gets that far.


def read_files(workspace: Workspace) -> tuple[Inventory, Ahead]:
    """What the files of ``[[records]]`` hold. Those that are new or changed are read on the way."""
    files, method = record_files(workspace), method_of(workspace)
    names = Counter(file.path.stem for file in files)

    def is_promising(file: SourceFile) -> bool:
        is_quick = file.path.suffix.lower() == ".csv" and file.seconds < _QUICK_TO_READ_S
        return is_quick and names[file.path.stem] == 1

    fresh: list[int] = []
    jobs = [_Reading(file, method if is_promising(file) else None) for file in files]
    found = results(workspace, jobs, "files", fresh.extend)
    workspace.note_recomputed([files[k].path.stem for k in fresh if found[k][1]])
    for k in set(range(len(files))).difference(fresh):
        for share in found[k][0].shares:
            workspace.cache.keep(share.key)
    inventory = take_inventory(workspace, files, [contents for contents, _ in found], method.variables)
    return inventory, {key: each for _, made in found for key, each in made.items()}
