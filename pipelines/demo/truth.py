"""The stage that scores a run on simulated records against their known truth."""

from collections.abc import Iterator

import pandas as pd

from loadatlas.datasets.tables import read_table
from loadatlas.design.loads.catalogue import CHARACTERISTIC_YEARS, QUANTITIES
from loadatlas.outputs.sections import Grid, Section, Text
from loadatlas.outputs.tables.truth import TRUTH_ERRORS
from loadatlas.pipelines.base.wording import shown
from loadatlas.pipelines.workspace.workspace import Workspace

_HEADINGS = (
    "Load",
    "Estimate",
    "Places",
    "Mean true value",
    "Bias",
    "Mean absolute error",
    "Covered",
    "Unit",
)
_EXPLANATION = (
    "The records are simulated, so their true 50-year values are known. Station fits are scored at the "
    "stations, with the share of true values inside the 95 % interval. Maps are scored at places that have "
    "no station, with the share of true values on the safe side of the bound."
)


def score_against_truth(workspace: Workspace) -> None:
    assert workspace.project.truth is not None
    table = read_table(workspace.track(workspace.project.truth))
    texts = {name: table.text(table.column(name)) for name in ("station_id", "load")}
    numbers = {name: table.numbers(table.column(name)) for name in ("latitude", "longitude", "elevation_m")}
    truth = pd.DataFrame({**texts, **numbers, "truth": table.numbers(table.column("value"))})
    at_station = truth["station_id"].fillna("") != ""
    rows = [*_station_scores(workspace, truth[at_station]), *_map_scores(workspace, truth[~at_station])]
    errors = pd.DataFrame(rows, columns=TRUTH_ERRORS.names).sort_values("load", kind="stable")
    workspace.add(TRUTH_ERRORS, errors)
    cells = tuple(tuple(map(shown, row)) for row in errors.itertuples(index=False))
    workspace.add_section(
        Section("Errors against the known truth", (Text(_EXPLANATION), Grid(_HEADINGS, cells)))
    )


def _station_scores(workspace: Workspace, truth: pd.DataFrame) -> Iterator[tuple[object, ...]]:
    if not workspace.has("station_values"):
        return
    values = workspace.table("station_values")
    both = values[values["return_period_years"] == CHARACTERISTIC_YEARS].merge(
        truth, on=["station_id", "load"]
    )
    for load, rows in both.dropna(subset="value").groupby("load"):
        yield _score(str(load), "stations", rows, rows["truth"].between(rows["lower"], rows["upper"]))


def _map_scores(workspace: Workspace, truth: pd.DataFrame) -> Iterator[tuple[object, ...]]:
    if not workspace.has("grid"):
        return
    from loadatlas.pipelines.maps.site import site_values

    for load in sorted(set(truth["load"]) & set(workspace.table("grid")["load"])):
        places = truth[truth["load"] == load].reset_index(drop=True)
        rows = site_values(workspace, places[["latitude", "longitude", "elevation_m"]], [load])
        rows = rows.assign(truth=places["truth"].to_numpy()).dropna(subset="value")
        margin = (rows["upper"] - rows["truth"]) * (-1 if QUANTITIES[load].is_minimum else 1)
        yield _score(load, "map", rows, margin >= 0)


def _score(load: str, estimate: str, rows: pd.DataFrame, covered: pd.Series) -> tuple[object, ...]:
    error = rows["value"] - rows["truth"]
    figures = (rows["truth"].mean(), error.mean(), error.abs().mean(), covered.mean())
    return load, estimate, len(rows), *figures, QUANTITIES[load].unit
