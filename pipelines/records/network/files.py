"""Reading each file of records once, and keeping what it holds in the cache by station.

A station's share of a file is named by its content. So a change to one station in a file of many
leaves the names of the others, and all that was computed from them, as they were.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from loadatlas.datasets.errors import InputError, NoRowsError
from loadatlas.datasets.quality.misreading import misreading
from loadatlas.datasets.records import RecordFile, RecordSpec, Site
from loadatlas.datasets.records.files.rowless import not_a_header
from loadatlas.datasets.records.files.streaming import read_in_parts
from loadatlas.datasets.series import Series
from loadatlas.datasets.sources import file_stem
from loadatlas.pipelines.base.errors import RunError
from loadatlas.pipelines.records.network.packing import Packed, pack
from loadatlas.pipelines.workspace.cache import Cache
from loadatlas.pipelines.workspace.inputs import matching_files
from loadatlas.pipelines.workspace.workspace import Workspace

_SECONDS_PER_FILE = 0.002
_SECONDS_PER_BYTE = 1e-8
_PACKED_SUFFIXES = (".gz", ".zip", ".xlsx", ".parquet")
_PACKING_RATIO = 10


@dataclass(frozen=True)
class Share:
    """What one file holds of one station."""

    station_id: str
    key: str
    counts: dict[str, int]
    """The number of values of each variable."""
    spans: dict[str, tuple[int, int]]
    """The first and the last time of each variable, in seconds since 1970."""


@dataclass(frozen=True)
class Contents:
    shares: tuple[Share, ...] = ()
    sites: tuple[Site, ...] = ()
    """The positions that the file itself gives."""
    notes: tuple[str, ...] = ()
    error: str = ""
    misread: tuple[tuple[str, str], ...] = ()
    """Each variable that looks misread, with the message. It matters only if the variable is used."""


@dataclass(frozen=True)
class SourceFile:
    key: str
    path: Path
    spec: RecordSpec

    @cached_property
    def seconds(self) -> float:
        ratio = _PACKING_RATIO if self.path.suffix.lower() in _PACKED_SUFFIXES else 1
        return _SECONDS_PER_FILE + _SECONDS_PER_BYTE * ratio * self.path.stat().st_size

    def run(self, cache: Cache) -> Contents:
        try:
            return self._stored(read_in_parts(self.path, self.spec, cache.folder), cache)
        except NoRowsError as error:
            cause = not_a_header(self.path, self.spec, error)
            return Contents(error=cause) if cause else self._stored([RecordFile([], [], [])], cache)
        except InputError as error:
            return Contents(error=str(error))

    def _stored(self, parts: Iterable[RecordFile], cache: Cache) -> Contents:
        shares: list[Share] = []
        misread, sites, notes, is_station_list = [], [], [], False
        for part in parts:
            # A station without values keeps its rows, with the reason.
            packed: dict[str, list[Packed]] = defaultdict(list, {name: [] for name in part.without_values})
            for each in part.series:
                packed[each.station_id].append(pack(each))
                if cause := misreading(each):
                    misread.append((each.variable, f"{self.path}: {cause}"))
            shares += [_store(cache, station_id, held) for station_id, held in packed.items()]
            sites += part.sites
            notes += part.notes
            is_station_list = part.is_station_list
        if not shares and not is_station_list:
            own = sites[0].station_id if sites else file_stem(self.path)
            shares.append(_store(cache, self.spec.station_id or own, []))
        return Contents(tuple(shares), tuple(sites), tuple(notes), misread=tuple(misread))

    def series(self, share: Share, variables: frozenset[str], cache: Cache) -> list[Series]:
        held: list[Packed] | None = cache.get(share.key)
        if held is None:
            self.run(cache)
            held = cache.get(share.key)
        if held is None:
            raise RunError(
                f"{self.path}: the file changed during the run, so nothing is published. Run again."
            )
        return [each.unpack(share.station_id, str(self.path)) for each in held if each.variable in variables]


Holding = tuple[SourceFile, Share]


def _store(cache: Cache, station_id: str, held: list[Packed]) -> Share:
    key = cache.key("series", station_id, [each.digest for each in held])
    cache.put_small(key, held)
    spans = {each.variable: (int(each.steps_s[0]), int(each.steps_s @ each.repeats)) for each in held}
    return Share(station_id, key, {each.variable: each.count for each in held}, spans)


def refuse_or_skip(workspace: Workspace, path: Path, message: str, *, offer_to_skip: bool = False) -> None:
    """Deal with a bad file as ``on_bad_file`` says."""
    if workspace.project.on_bad_file == "stop":
        offer = ' To go on without this file, set on_bad_file = "skip".' if offer_to_skip else ""
        raise InputError(message + offer)
    workspace.note_skipped(path, message)
    workspace.warn(f"Skipped {message}")


@dataclass(frozen=True)
class Inventory:
    holdings: dict[str, list[Holding]]
    """Where each station's records are, in order of station id."""
    sites: list[Site]
    notes: list[str]


def take_inventory(
    workspace: Workspace, files: Sequence[SourceFile], found: Sequence[Contents], used: frozenset[str]
) -> Inventory:
    """The contents of the files, by station. Bad files are refused or skipped."""
    by_station: dict[str, list[Holding]] = defaultdict(list)
    sites: list[Site] = []
    notes: dict[str, list[str]] = defaultdict(list)
    some_are_sound = any(not contents.error and not contents.misread for contents in found)
    for file, contents in zip(files, found, strict=True):
        misread = (message for variable, message in contents.misread if variable in used)
        if message := contents.error or next(misread, ""):
            refuse_or_skip(workspace, file.path, message, offer_to_skip=some_are_sound)
            continue
        sites += contents.sites
        for note in contents.notes:
            notes[note.removeprefix(str(file.path))].append(note)
        for share in contents.shares:
            by_station[share.station_id].append((file, share))
    once = [
        first + (f" So it is in {len(more):,} more files." if more else "") for first, *more in notes.values()
    ]
    return Inventory(dict(sorted(by_station.items())), sites, once)


def record_files(workspace: Workspace) -> list[SourceFile]:
    project = workspace.project
    station_lists = set(matching_files(project.stations.path)) if project.stations else set()
    files = []
    for table in project.records:
        paths = workspace.files(table.path)
        # A pattern such as *.csv often catches the station list too.
        paths = [path for path in paths if path not in station_lists] or paths
        keys, spec = workspace.cache.key(table.model_dump(mode="json", exclude={"path"})), table.record_spec()
        for path, digest in zip(paths, workspace.digests(paths), strict=True):
            files.append(SourceFile(workspace.cache.key("file", str(path), digest, keys), path, spec))
    return files
