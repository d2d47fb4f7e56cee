"""The command that fits one series."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from loadatlas.pipelines.base.console import warn
from loadatlas.pipelines.base.wording import printable
from loadatlas.pipelines.cli.flags import with_table_options
from loadatlas.pipelines.cli.printing import JsonFlag

if TYPE_CHECKING:
    from loadatlas.datasets.tables import TableOptions


def _option(metavar: str, meaning: str) -> Any:
    return typer.Option(metavar=metavar, help=meaning, show_default=False)


@with_table_options
def fit(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A table of maxima, or a dated daily record.")],
    column: Annotated[str | None, _option("NAME", "The column to fit, if there are several.")] = None,
    station: Annotated[str | None, _option("ID", "The station to fit, if there are several.")] = None,
    distribution: Annotated[
        str | None, _option("NAME", "gumbel (default), gev, lognormal, normal; for peaks gpd, exponential.")
    ] = None,
    method: Annotated[
        str | None, _option("NAME", "moments (default for gumbel, normal), finite_sample, lmoments, mle.")
    ] = None,
    return_period: Annotated[float, _option("YEARS", "The return period; 50 by default.")] = 50.0,
    interval: Annotated[
        str | None, _option("NAME", "auto (default), delta, profile, bootstrap, none.")
    ] = None,
    bootstrap_samples: Annotated[int | None, _option("COUNT", "How many samples a bootstrap draws.")] = None,
    seed: Annotated[int, typer.Option(min=0, metavar="NUMBER", help="The seed of all simulation.")] = 0,
    minima: Annotated[bool, typer.Option("--minima", help="Low values are the severe ones.")] = False,
    per_year: Annotated[float | None, _option("ROWS", "Rows in a year: 12 for monthly maxima.")] = None,
    keep_zeros: Annotated[bool, typer.Option("--keep-zeros", help="Fit zeros like other values.")] = False,
    min_years: Annotated[int | None, _option("YEARS", "The shortest record to fit; 10 by default.")] = None,
    threshold: Annotated[float | None, _option("VALUE", "Fit the peaks beyond this value.")] = None,
    gap_days: Annotated[float | None, _option("DAYS", "Peaks this close are one; 3 for dated rows.")] = None,
    compare: Annotated[bool, typer.Option("--compare", help="Compare the candidate models.")] = False,
    trends: Annotated[bool, typer.Option("--trends", help="Test for a trend and a break.")] = False,
    covariate: Annotated[str | None, _option("COLUMN", "Also fit a location that follows a column.")] = None,
    plot: Annotated[Path | None, _option("FILE", "Draw the fit to a .png, .svg or .pdf file.")] = None,
    as_json: JsonFlag = False,
    *,
    options: "TableOptions",
) -> None:
    """Fit the extremes of one series and give its return levels."""
    from loadatlas.pipelines.base.toml_file import validated
    from loadatlas.pipelines.cli.jobs.fit_printing import print_fit, print_fit_json
    from loadatlas.pipelines.fits.single.analysis import fit_file
    from loadatlas.pipelines.project.settings.fits import FitSettings

    distribution = distribution or ("gumbel" if threshold is None else "gpd")
    names = {"distribution": distribution, "method": method, "interval": interval}
    numbers = {
        "bootstrap_samples": bootstrap_samples,
        "min_years": min_years,
        "threshold": threshold,
        "gap_days": gap_days,
    }
    keys: dict[str, object] = {key: name.casefold().replace("-", "_") for key, name in names.items() if name}
    keys |= {key: number for key, number in numbers.items() if number is not None}
    keys |= {"zero_mass": not keep_zeros, "compare": compare, "trends": trends}
    result = fit_file(
        file,
        validated(keys, FitSettings, file),
        column=column,
        station=station,
        return_period=return_period,
        minima=minima,
        per_year=per_year,
        covariate=covariate,
        seed=seed,
        options=options,
    )
    if plot is not None:
        from loadatlas.pipelines.fits.plots import save_plots

        for written in save_plots(result, plot):
            typer.echo(f"wrote {printable(str(written))}", err=True)
    for message in result.warnings:
        warn(message)
    (print_fit_json if as_json else print_fit)(result)


COMMANDS = (fit,)
