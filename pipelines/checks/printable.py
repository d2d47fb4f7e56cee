"""The sheets of a file's checks as one page to print and sign."""

from collections.abc import Iterator

from loadatlas.design.phrases import fixed, phrase
from loadatlas.outputs.sheets.document import Block, Heading, Image, Table
from loadatlas.outputs.sheets.language import Language, Maths, Verbatim
from loadatlas.pipelines.base.sheets.blocks import VERDICTS
from loadatlas.pipelines.base.sheets.printable import calculation_blocks, sheet_page
from loadatlas.pipelines.checks.results import CheckResult, MemberResult
from loadatlas.pipelines.checks.sheets import drawing


def checks_page(name: str, result: CheckResult, language: Language) -> str:
    if len(result.members) == 1:
        title, blocks = _title(result.worst), list(_member(result.worst, language, 2))
    else:
        header = ("Member", "Kind", "Utilisation", "Governed by", "Verdict")
        title = phrase("Checks: {name}", name=name)
        blocks = [Table(header, tuple(map(_row, result.members)))]
        for member in result.members:
            blocks += [Heading(_title(member)), *_member(member, language, 3)]
    return sheet_page(title, blocks, language, simulated=result.simulated)


def _kind(member: MemberResult) -> str:
    return fixed(member.kind.replace("_", " "))


def _title(member: MemberResult) -> str:
    return phrase("{name} ({kind})", name=member.name, kind=_kind(member))


def _row(member: MemberResult) -> tuple[str, ...]:
    state = member.calculation.governing
    found = (Maths(state.printed_utilisation), state.name) if state else ("", "")
    return (Verbatim(member.name), _kind(member), *found, VERDICTS[member.calculation.passes])


def _member(member: MemberResult, language: Language, level: int) -> Iterator[Block]:
    yield from calculation_blocks(member.calculation, member.verdict, level)
    if png := drawing(member, language):
        yield Image(png, "The critical slip circle")
