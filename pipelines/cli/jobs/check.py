"""The command that checks a timber member or an embankment."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from loadatlas.datasets.errors import InputError
from loadatlas.pipelines.base.console import warn
from loadatlas.pipelines.base.wording import printable
from loadatlas.pipelines.cli.arguments import LanguageOption, ReportOption
from loadatlas.pipelines.cli.flags import with_table_options
from loadatlas.pipelines.cli.printing import JsonFlag, print_csv, print_json, print_rows

if TYPE_CHECKING:
    from loadatlas.datasets.tables import TableOptions
    from loadatlas.outputs.sheets.language import Language
    from loadatlas.pipelines.checks.results import CheckResult, MemberResult

FileArgument = Annotated[Path, typer.Argument(metavar="FILE.toml", help="A check, or a table of members.")]
CsvFlag = Annotated[bool, typer.Option("--csv", help="Print one row for each limit state.")]
PlotOption = Annotated[Path | None, typer.Option(metavar="FILE.png", help="Draw the critical circle.")]


@with_table_options
def check(
    file: FileArgument,
    json: JsonFlag = False,
    csv: CsvFlag = False,
    plot: PlotOption = None,
    report: ReportOption = None,
    language: LanguageOption = "en",
    *,
    options: "TableOptions",
) -> None:
    """Check a timber member, a joint, a slope or an embankment."""
    from loadatlas.pipelines.base.sheets.printable import check_destination, language_named
    from loadatlas.pipelines.checks.checking import check_file
    from loadatlas.pipelines.checks.sheets import warnings_of

    if json and csv:
        raise InputError("--json and --csv both go to standard output. Choose one.")
    check_destination(plot, ".png")
    check_destination(report, ".html")
    words = language_named(language)
    result = check_file(file, None if options == type(options)() else options)
    _write_files(result, file, plot, report, words)
    if result.simulated:
        warn("the run's data are simulated. Not for design.")
    for warning in warnings_of(result):
        warn(warning)
    if json:
        print_json(result.as_json())
    elif csv:
        print_csv(result.table)
    elif len(result.members) == 1:
        _print_sheet(result.worst)
    else:
        _print_summary(result)


def _write_files(
    result: "CheckResult", file: Path, plot: Path | None, report: Path | None, language: "Language"
) -> None:
    from loadatlas.pipelines.checks.sheets import drawing

    if plot:
        png = drawing(min(result.members, key=lambda m: (m.safety_factor is None, m.safety_factor)), language)
        if png is None:
            raise InputError.at(file, "there is no slope or embankment to draw. Leave out --plot.")
        plot.write_bytes(png)
    if report:
        from loadatlas.pipelines.checks.printable import checks_page

        report.write_text(checks_page(file.stem, result, language), encoding="utf-8")


def _print_sheet(member: "MemberResult") -> None:
    from loadatlas.pipelines.checks.sheets import title_of
    from loadatlas.pipelines.cli.sheets import print_calculation

    print_calculation(title_of(member), member.calculation, member.verdict)


def _print_summary(result: "CheckResult") -> None:
    from loadatlas.pipelines.checks.sheets import summary_grid

    grid = summary_grid(result)
    print_rows([grid.header, *grid.rows])
    verdicts, worst = [member.calculation.passes for member in result.members], result.worst
    undecided = f", and {verdicts.count(None)} without a verdict" if None in verdicts else ""
    count = f"{verdicts.count(False)} of {len(verdicts)} fail{undecided}."
    print(printable(f"\n{count} The worst is {worst.name}. {worst.verdict}"))
    for member in result.members:
        if member is not worst and member.calculation.reservations:
            print(printable(f"{member.name}: {' '.join(member.calculation.reservations)}"))


COMMANDS = (check,)
