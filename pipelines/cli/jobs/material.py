"""The ``material`` command."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from loadatlas.datasets.errors import InputError
from loadatlas.pipelines.base.console import warn
from loadatlas.pipelines.cli.flags import with_table_options
from loadatlas.pipelines.cli.printing import JsonFlag, print_fields, print_json, print_table

if TYPE_CHECKING:
    from loadatlas.datasets.tables import TableOptions
    from loadatlas.pipelines.materials.assessment import Assessment

_MOST_WARNINGS = 20


def _option(metavar: str, meaning: str) -> Any:
    return typer.Option(metavar=metavar, help=meaning)


@with_table_options
def material(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A table with one test to a row.")],
    column: Annotated[
        list[str] | None, _option("C", "The results. Repeat it for columns of repeats.")
    ] = None,
    standard: Annotated[
        str | None, _option("NAME", "dbn (default), en1990, en14358, soil or tolerance.")
    ] = None,
    kind: Annotated[
        str | None, _option("NAME", "property (default), stiffness, dead_load, shear, fatigue or regression.")
    ] = None,
    distribution: Annotated[
        str | None, _option("LAW", "normal, lognormal, weibull or nonparametric.")
    ] = None,
    unit: Annotated[str | None, _option("U", "The unit, if the header has none.")] = None,
    group_by: Annotated[list[str] | None, _option("C", "One result for each value of C. Repeatable.")] = None,
    where: Annotated[list[str] | None, _option("C=VALUE", "Only these rows. Repeatable.")] = None,
    upper: Annotated[bool, typer.Option("--upper", help="High values are the unfavourable ones.")] = False,
    batch: Annotated[str | None, _option("C", "The column of batches.")] = None,
    drop_outliers: Annotated[bool, typer.Option("--drop-outliers", help="Leave out the outliers.")] = False,
    design_probability: Annotated[float | None, _option("P", "dbn: the large-sample rule, at P.")] = None,
    known_variation: Annotated[float | None, _option("V", "en1990: V, known beforehand.")] = None,
    minimum_variation: Annotated[
        float | None, _option("V", "The least V, in place of the standard's.")
    ] = None,
    partial_factor: Annotated[float | None, _option("G", "Design value = characteristic / G.")] = None,
    conversion_factor: Annotated[float | None, _option("K", "η_d of en1990, or k_mod for en14358.")] = None,
    fractile: Annotated[float | None, _option("P", "The fractile of a tolerance bound, such as 0.1.")] = None,
    confidence: Annotated[float | None, _option("P", "The confidence of a bound or a soil value.")] = None,
    against: Annotated[str | None, _option("C", "The normal stress, the fatigue stress, or x.")] = None,
    test: Annotated[str | None, _option("C", "shear: the column that names each test.")] = None,
    outcome: Annotated[str | None, _option("C", "fatigue: the column that marks run-outs.")] = None,
    slope: Annotated[float | None, _option("M", "fatigue: fix the slope of the line.")] = None,
    plot: Annotated[Path | None, _option("FILE.png", "Draw the tests.")] = None,
    json: JsonFlag = False,
    *,
    options: "TableOptions",
) -> None:
    """Characteristic and design values from material tests."""
    from loadatlas.pipelines.materials.assessment import assess_file

    # Each remaining flag is the key of [[materials]] that has its name.
    keys = {key: value for key, value in context.params.items() if key not in ("file", "plot", "json")}
    keys |= asdict(options) | {"where": _conditions(where or [])}
    assessment = assess_file(file, **{key: value for key, value in keys.items() if _is_set(value)})
    warnings = assessment.warnings
    for message in warnings[:_MOST_WARNINGS]:
        warn(message)
    if len(warnings) > _MOST_WARNINGS:
        warn(f"{len(warnings) - _MOST_WARNINGS} more warnings; --json has them all.")
    if plot is not None:
        _save_plot(assessment, plot)
    _print(assessment, json)


def _is_set(value: object) -> bool:
    return bool(value) or (value == 0 and value is not False)


def _conditions(texts: list[str]) -> dict[str, str]:
    if wrong := [text for text in texts if "=" not in text]:
        raise InputError(f'--where takes a column and a value, such as "age=28", not "{wrong[0]}".')
    return {name.strip(): value.strip() for name, _, value in (text.partition("=") for text in texts)}


def _save_plot(assessment: "Assessment", path: Path) -> None:
    from loadatlas.outputs.figures.canvas import to_png

    first, *others = assessment.findings
    if others or first.draw is None:
        raise InputError("--plot draws one group of two or more different results. Choose it with --where.")
    if path.suffix.lower() != ".png":
        raise InputError.at(path, "the plot is a PNG image. Give a name that ends in .png.")
    path.write_bytes(to_png(first.draw()))


def _print(assessment: "Assessment", as_json: bool) -> None:
    from loadatlas.pipelines.materials.summary import main_columns

    frame, is_grouped = assessment.frame, bool(assessment.findings[0].group)
    notes = {finding.group: finding.warnings for finding in assessment.findings}
    rows = [row | {"warnings": notes[row["group"]]} for row in frame.to_dict("records")]
    if as_json:
        print_json({"groups": rows} if is_grouped else rows[0] | ({"forms": rows} if len(rows) > 1 else {}))
    elif len(rows) > 1:
        print_table(main_columns(frame))
    else:
        cells = frame.drop(columns=["material", "warnings", "status"]).replace("", None).iloc[0].dropna()
        print_fields((str(name).replace("_", " "), value) for name, value in cells.items())


COMMANDS = (material,)
