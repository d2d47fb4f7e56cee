"""Checking the members of a file."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from loadatlas.datasets.errors import InputError
from loadatlas.design.calculation import Calculation
from loadatlas.design.phrases import fixed, phrase
from loadatlas.outputs.errors import StoreError
from loadatlas.outputs.store.reading import RunTables, open_run
from loadatlas.pipelines.base.toml_file import load_toml
from loadatlas.pipelines.checks.members import Member, members_of, refuse, uniquely_named
from loadatlas.pipelines.checks.resolving import Resolved, Resolver
from loadatlas.pipelines.checks.results import CheckResult, MemberResult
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
    sheet.warnings.extend((*member.notes, *resolved.warnings))
    if any(state.reconstructed for state in sheet.limit_states):
        sheet.notes.append(
            "What is marked as reconstructed rests on a standard formula or value, put in place of a "
            "damaged or missing one of the source. Confirm it against the code."
        )
    _review_inputs(resolved, sheet)
    by_key = tuple(replace(line, quantity=line.key) for line in sheet.inputs)
    return MemberResult(member.name, kind, by_key, sheet)


def _review_inputs(resolved: Resolved, sheet: Calculation) -> None:
    """Name each input's source, warn of the idle and the unlikely, and drop the defaults that do nothing."""
    # The only table of a list goes without its number.
    sources = {
        **{key.replace("[1].", "."): text for key, text in resolved.sources.items()},
        **resolved.sources,
    }
    idle: dict[str, str] = {}
    for prefix, _, table in resolved.check.tables():
        idle |= {prefix + key: words for key, words in table.idle_keys().items()}
        sheet.warnings += [doubt for key, doubt in table.slips(prefix).items() if key not in sources]
    used, kept = sheet.used_symbols(), []
    for line in sheet.inputs:
        is_given, is_blank = line.clause != "default", line.value in (0, "false", "")
        if line.key in idle and line.key not in sources:
            if is_given and not is_blank:
                warning = phrase("{key} has no effect {case}.", key=line.key, case=fixed(idle[line.key]))
                sheet.warnings.append(warning)
        elif is_given or not is_blank or line.symbol in used:
            kept.append(replace(line, clause=sources.get(line.key, line.clause)))
    sheet.inputs = kept
