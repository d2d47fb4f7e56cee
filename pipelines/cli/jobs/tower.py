"""``loadatlas tower``."""

from collections import defaultdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from loadatlas.pipelines.base.console import warn
from loadatlas.pipelines.base.wording import printable
from loadatlas.pipelines.cli.arguments import LanguageOption, ReportOption
from loadatlas.pipelines.cli.flags import with_record_options
from loadatlas.pipelines.cli.printing import JsonFlag, print_json, print_rows
from loadatlas.wording import some

if TYPE_CHECKING:
    from loadatlas.datasets.records import RecordSpec
    from loadatlas.outputs.sections import Grid
    from loadatlas.pipelines.towers.results import TowerResults


@with_record_options
def tower(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A table of towers, or a TOML file.")],
    wind: Annotated[
        list[Path] | None,
        typer.Option(metavar="RECORDS", help="Wind reports, or a table of durations. Repeatable."),
    ] = None,
    basic_speed: Annotated[
        float | None, typer.Option(metavar="M/S", help="The site's 50-year 10-minute wind speed at 10 m.")
    ] = None,
    terrain: Annotated[
        str | None, typer.Option(metavar="0|I|II|III|IV", help="The terrain at the towers; by default II.")
    ] = None,
    anemometer_height: Annotated[
        float | None, typer.Option(metavar="M", help="The height of the wind record; by default 10.")
    ] = None,
    station: Annotated[str | None, typer.Option(metavar="ID", help="One of the record's stations.")] = None,
    run: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Results from which a site or a station takes its wind."),
    ] = None,
    json: JsonFlag = False,
    report: ReportOption = None,
    language: LanguageOption = "en",
    *,
    spec: "RecordSpec",
) -> None:
    """Find the vortex response, cycle counts and fatigue life of towers."""
    from loadatlas.pipelines.base.sheets.printable import check_destination, language_named
    from loadatlas.pipelines.towers.overview import overview
    from loadatlas.pipelines.towers.printable import towers_page
    from loadatlas.pipelines.towers.results import assess_tower_file

    check_destination(report, ".html")
    words = language_named(language)
    results = assess_tower_file(
        file,
        wind or (),
        basic_speed_mps=basic_speed,
        terrain=terrain,
        anemometer_height_m=anemometer_height,
        station=station,
        spec=spec,
        run=run,
    )
    if report:
        from loadatlas.outputs.store.reading import open_run

        simulated = run is not None and bool(open_run(run).manifest["simulated"])
        report.write_text(
            towers_page(file.stem, results.outcomes, words, simulated=simulated), encoding="utf-8"
        )
    _warn(results)
    if json:
        print_json(results.records())
        return
    for grid in overview(results.tower_response, results.vortex_cycles, results.fatigue):
        _print_grid(grid)
    for name, verdict in results.tower_verdicts[["tower", "verdict"]].to_numpy():
        print(printable(f"{name}: {verdict}"))


def _warn(results: "TowerResults") -> None:
    """Each note once, with the towers that it is about."""
    towers = defaultdict(list)
    for name, notes in results.tower_verdicts[["tower", "notes"]].to_numpy():
        for note in notes.splitlines():
            towers[note].append(name)
    for warning in results.warnings:
        warn(warning)
    for note, names in towers.items():
        warn(note if len(names) == len(results.tower_verdicts) else f"{some(names, 3)}: {note}")


def _print_grid(grid: "Grid") -> None:
    """Numbers stand to the right."""
    from loadatlas.outputs.report.wording import is_numeric

    numbers = {k for k in range(len(grid.header)) if all(is_numeric(row[k]) for row in grid.rows)}
    print(grid.caption)
    print_rows([grid.header, *grid.rows], numbers)
    print()


COMMANDS = (tower,)
