"""``loadatlas structure``."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from loadatlas.pipelines.base.console import warn
from loadatlas.pipelines.base.wording import printable, shown
from loadatlas.pipelines.cli.arguments import LanguageOption, ReportOption
from loadatlas.pipelines.cli.printing import JsonFlag, print_json, print_rows

if TYPE_CHECKING:
    from loadatlas.pipelines.structures.results import StructureLoads


def structure(
    file: Annotated[Path, typer.Argument(metavar="FILE.toml", help="A building and its site.")],
    json: JsonFlag = False,
    report: ReportOption = None,
    language: LanguageOption = "en",
    saf: Annotated[
        Path | None,
        typer.Option(metavar="FILE.xlsx", help="Write the loads in the Structural Analysis Format."),
    ] = None,
    xlsx: Annotated[Path | None, typer.Option(metavar="FILE.xlsx", help="Write plain tables.")] = None,
) -> None:
    """Give the load cases and combinations of a building, by the DBN or the Eurocode."""
    from loadatlas.datasets.errors import InputError
    from loadatlas.pipelines.base.sheets.printable import check_destination, language_named
    from loadatlas.pipelines.structures.results import structure_loads

    language_named(language)
    for path, suffix in ((report, ".html"), (saf, ".xlsx"), (xlsx, ".xlsx")):
        check_destination(path, suffix)
    if saf and xlsx and saf.resolve() == xlsx.resolve():
        raise InputError.at(saf, "--saf and --xlsx write different workbooks. Give each its own name.")
    result = structure_loads(file)
    if report:
        report.write_text(result.sheet_html(language), encoding="utf-8")
    if saf:
        saf.write_bytes(result.saf_workbook())
    if xlsx:
        xlsx.write_bytes(result.plain_workbook())
    if result.simulated:
        warn("the run's data are simulated. Not for design.")
    for warning in result.calculation.warnings:
        warn(warning)
    if json:
        print_json(result.as_json())
    else:
        _print(result)


def _print(result: "StructureLoads") -> None:
    from loadatlas.pipelines.structures.sheet import SUMMARY

    print(printable(", ".join(filter(None, (result.name, result.place)))), end="\n\n")
    summary = vars(result.summary)
    rows = [(title, shown(summary[key]), "Pa") for key, title in SUMMARY.items() if summary[key] is not None]
    for key, title in (("layers_factor", "the layers"), ("roof_with_snow_factor", "the roof with snow")):
        rows += (
            [(f"Combination factor of {title}, not applied", f"{summary[key]:.3f}", "")]
            if summary[key]
            else []
        )
    print_rows(rows, {1})
    print("\nLimit values in Pa, without the importance factor. Wind is positive towards a surface.")
    print_rows([("case", "load", "roof", "walls", "other"), *_cases(result)])
    counts = result.combinations.drop_duplicates("combination").groupby("situation", sort=False)
    print()
    for situation, own in counts:
        title, factor = str(situation).capitalize(), own["importance_factor"].iloc[0]
        print(f"{title} combinations: {len(own)}, with an importance factor of {factor:g}")
    print(printable("\n".join(["", *result.calculation.notes])))
    print("* The rule is unchecked against the code's text. --report gives every zone, clause and drawing.")


def _cases(result: "StructureLoads") -> list[tuple[str, ...]]:
    rows = []
    for case in result.cases.to_dict("records"):
        zones = result.loads[result.loads["case"] == case["case"]]
        is_roof, is_wall = zones["surface"] == "roof", zones["surface"].str.endswith("wall")
        cells = []
        for chosen in (is_roof, is_wall, ~is_roof & ~is_wall):
            values = zones.loc[chosen, ["limit_start_pa", "limit_end_pa"]].to_numpy()
            ends = (f"{values.min():.0f}", f"{values.max():.0f}") if values.size else ()
            cells.append(" to ".join(dict.fromkeys(ends)))
        if case["family"] == "temperature":
            cells[-1] = f"{case['temperature_change_c'] * case['limit_factor']:+.1f} °C"
        elif case["family"].startswith("crane"):
            cells[-1] = f"{-case['resultant_z_kn'] * case['limit_factor']:.0f} kN in all"
        rows.append((case["case"], case["title"] + " *" * case["unchecked"], *cells))
    return rows


COMMANDS = (structure,)
