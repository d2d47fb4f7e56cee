"""Checking the members of a file."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from loadatlas.datasets.errors import InputError
from loadatlas.design.calculation import Calculation, Line
from loadatlas.design.inputs import Inputs
from loadatlas.outputs.errors import StoreError
from loadatlas.outputs.store.reading import RunTables, open_run
from loadatlas.pipelines.base.toml_file import load_toml
from loadatlas.pipelines.checks.members import Member, members_of, refuse, uniquely_named
from loadatlas.pipelines.checks.resolving import Resolved, Resolver, dotted
from loadatlas.pipelines.checks.results import CheckResult, MemberResult
from loadatlas.pipelines.project.settings.checks.keys import Place
from loadatlas.pipelines.project.settings.checks.kinds import unit_of
from loadatlas.pipelines.project.settings.checks.tables import CheckFile
from loadatlas.stats.errors import RefusalError

if TYPE_CHECKING:
    from loadatlas.datasets.tables import TableOptions


def check_file(path: Path | str, options: "TableOptions | None" = None) -> CheckResult:
    """Check the member, joint or embankment of a TOML file, or its table of them.

    ``options`` say how to read that table, in place of the file's own keys.
    """
    path = Path(path)
    file = load_toml(path, CheckFile)
    try:
        run = open_run(file.run) if file.run else None
    except StoreError as error:
        raise InputError.at(path, f"run: {error}") from None
    members = uniquely_named(members_of(file, path, file.name or path.stem, options))
    result = check_members(members, run)
    pairs = list(zip(members, result.members, strict=True))
    refuse([(member.place, outcome.status) for member, outcome in pairs if outcome.status != "ok"])
    return replace(result, simulated=bool(run and run.manifest.get("simulated")))


def check_members(members: list[Member], tables: RunTables | None) -> CheckResult:
    """A member that cannot be checked keeps its place, with the reason as its status."""
    resolver = Resolver(tables)
    return CheckResult(tuple(_checked(member, resolver) for member in members))


def _checked(member: Member, resolver: Resolver) -> MemberResult:
    kind = member.keys["kind"]
    try:
        resolved = resolver.resolve(member.keys)
        sheet = resolved.check.calculate()
    except (InputError, RefusalError) as error:
        return MemberResult(member.name, kind, status=str(error))
    sheet.notes.extend(resolved.notes)
    sheet.warnings.extend(resolved.warnings)
    if any(state.reconstructed for state in sheet.limit_states):
        sheet.notes.append(
            "What is marked as reconstructed rests on a standard formula or value, put in place of a "
            "damaged or missing one of the source. Confirm it against the code."
        )
    return MemberResult(member.name, kind, tuple(_input_lines(resolved, sheet)), sheet)


def _tables(inputs: Inputs, at: Place = ()) -> Iterator[tuple[Place, Inputs]]:
    """A check and each table of keys in it. The only table of a list goes without its number."""
    yield at, inputs
    for key, value in inputs:
        tables = [
            each for each in (value if isinstance(value, tuple) else [value]) if isinstance(each, Inputs)
        ]
        for position, table in enumerate(tables):
            yield from _tables(table, (*at, key, position) if len(tables) > 1 else (*at, key))


def _input_lines(resolved: Resolved, sheet: Calculation) -> Iterator[Line]:
    """Each input with where it comes from. One that is given to no effect is warned of."""
    for at, table in _tables(resolved.check):
        idle = table.idle_keys()
        for key, value in table.model_dump(exclude_none=True).items():
            if isinstance(value[0] if isinstance(value, tuple) and value else value, Mapping):
                continue
            name, is_given = dotted((*at, key)), key in table.model_fields_set
            source = resolved.sources.get(name) or resolved.sources.get(dotted((*at, 0, key)), "")
            if key in idle and not source:
                if is_given and value:
                    sheet.warnings.append(f"{name} has no effect {idle[key]}.")
            elif is_given or value:
                yield Line(name, _shown(value), unit_of(key), clause=source if is_given else "default")


def _shown(value: Any) -> float | str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, tuple):
        return f"[{', '.join(each if isinstance(each, str) else f'{each:g}' for each in map(_shown, value))}]"
    return value if isinstance(value, str) else float(value)
