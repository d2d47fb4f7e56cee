"""The output of ``loadatlas site``."""

from collections.abc import Mapping, Sequence

import pandas as pd

from loadatlas.datasets.errors import InputError
from loadatlas.design.loads.catalogue import QUANTITIES
from loadatlas.outputs.store.reading import StoredRun
from loadatlas.pipelines.base.console import warn
from loadatlas.pipelines.cli.printing import print_csv, print_fields, print_json, print_table
from loadatlas.pipelines.maps.atlas import Atlas
from loadatlas.pipelines.maps.site import site_values
from loadatlas.pipelines.maps.sites.details import SiteDetails, site_details
from loadatlas.pipelines.maps.sites.wording import BASES
from loadatlas.stats.zoning.characteristic import DesignBy
from loadatlas.wording import some

_VALUE_COLUMNS = ["load", "value", "upper", "zone", "zone_value", "code_zone", "code_zone_value", "unit"]
_DESIGN_COLUMNS = ["quantity", "code", "kind", "return_period_years", "value", "unit", "clause"]


def print_site(
    run: StoredRun,
    place: pd.DataFrame,
    loads: Sequence[str] | None,
    design_by: DesignBy | None,
    as_json: bool,
    code_values: Mapping[str, float] | None = None,
) -> None:
    """``code_values`` are the DBN's for the same town, by load."""
    details = site_details(atlas := Atlas(run), place, loads, design_by)
    if code_values is not None:
        details.values["code_value"] = details.values["load"].map(code_values).astype(float)
    if (site := details.values.iloc[0])["status"] != "ok":
        nearest = f"Its nearest station, {site['nearest_station']}, is {site['nearest_km']:,.0f} km away."
        raise InputError(
            f"latitude {site['latitude']:g}, longitude {site['longitude']:g} is {site['status']}, so it gets "
            f"no number. {site['warning'] or nearest}"
        )
    _warn(run, atlas, details.values, details.values["load"], "")
    if as_json:
        nested = {"design_values": details.design_values, "nearest_stations": details.nearest_stations}
        print_json(
            [
                record | {name: _of_load(table, record["load"]) for name, table in nested.items()}
                for record in _labelled(run, details.values).to_dict("records")
            ]
        )
    else:
        _print_sheet(run, details)


def print_points(
    run: StoredRun,
    points: pd.DataFrame,
    loads: Sequence[str] | None,
    design_by: DesignBy | None,
    as_json: bool,
) -> None:
    values = site_values(atlas := Atlas(run), points, loads, design_by)
    names = values["name"].mask(values["name"] == "", (values["point"] + 1).astype(str))
    _warn(run, atlas, values, names, "point ")
    (print_json if as_json else print_csv)(_labelled(run, values))


def _labelled(run: StoredRun, values: pd.DataFrame) -> pd.DataFrame:
    return values.assign(run_id=run.run_id, simulated=bool(run.manifest["simulated"]))


def _of_load(table: pd.DataFrame, load: str) -> pd.DataFrame:
    return table[table["load"] == load].drop(columns=["point", "load"])


def _warn(run: StoredRun, atlas: Atlas, values: pd.DataFrame, labels: pd.Series, kind: str) -> None:
    """Each kind of warning once, with the loads or the points to which it applies."""
    if run.manifest["simulated"]:
        warn("this run's data are simulated. Do not design with them.")
    for load, reason in atlas.left_out.items():
        warn(f"there is no {load} map: {reason}")
    outside = values["status"].where(values["status"] == "ok", "No number: " + values["status"] + ". ")
    sentences = (outside.replace("ok", "") + values["warning"]).str.strip().str.split(r"(?<=\.) ").explode()
    for sentence, names in labels.loc[sentences.index].groupby(sentences.to_numpy(), sort=False):
        if sentence:
            warn(f"{kind}{some(names.unique().tolist())}: {sentence}")


def _print_sheet(run: StoredRun, details: SiteDetails) -> None:
    site = details.values.iloc[0]
    height = "" if pd.isna(site["elevation_m"]) else f", {site['elevation_m']:g} m above sea level"
    print_fields(
        [
            *([("town", site["name"])] if site["name"] else []),
            ("site", f"{site['latitude']:.10g}, {site['longitude']:.10g}{height}"),
            ("run", f"{run.manifest['name']}, {run.run_id}{' (simulated data)' * run.manifest['simulated']}"),
        ]
    )
    basis = details.values["characteristic_basis"]
    values = details.values[["load", "characteristic", "unit"]].assign(basis=basis + ": " + basis.map(BASES))
    is_load = values["load"].map(lambda load: QUANTITIES[load].is_designed_with).astype(bool)
    if is_load.any():
        print("\nThe values to design with")
        print_table(values[is_load])
    if not is_load.all():
        print("\nAlso mapped, but not loads")
        print_table(values[~is_load].rename(columns={"load": "quantity", "characteristic": "value"}))
    if "code_value" in details.values and details.values["code_value"].notna().any():
        print("\nBeside the DBN's table of cities")
        print_table(
            details.values.dropna(subset="code_value")[["load", "characteristic", "code_value", "unit"]]
        )
    print("\nWhat the map gives")
    print_table(details.values[_VALUE_COLUMNS].dropna(axis="columns", how="all"))
    if len(details.design_values):
        print_design_values(details.design_values)
    print("\nNearest stations")
    print_table(details.nearest_stations.drop(columns="point"))


def print_design_values(design: pd.DataFrame) -> None:
    notes = design["note"].where(design["status"] == "ok", design["status"]).str.split("; ")
    numbers = {note: str(k) for k, note in enumerate(filter(None, notes.explode().unique()), 1)}
    marks = [", ".join(numbers[note] for note in each if note) for each in notes]
    print("\nDesign values, from the characteristic value")
    print_table(design[_DESIGN_COLUMNS].assign(notes=marks).rename(columns={"return_period_years": "years"}))
    for note, number in numbers.items():
        print(f"  {number}: {note}")
