"""The output of ``loadatlas site --town`` without a results folder."""

from collections.abc import Sequence

from loadatlas.pipelines.base.console import warn
from loadatlas.pipelines.cli.printing import print_fields, print_json, print_table
from loadatlas.pipelines.cli.runs.site_printing import print_design_values
from loadatlas.pipelines.structures.towns import town_values


def print_town(name: str, elevation_m: float | None, loads: Sequence[str] | None, as_json: bool) -> None:
    found = town_values(name, elevation_m, loads)
    values, design = found.values, found.design_values
    if found.warning:
        warn(found.warning)
    if as_json:
        print_json(
            [
                record | {"design_values": design[design["load"] == record["load"]].drop(columns="load")}
                for record in values.to_dict("records")
            ]
        )
        return
    first = values.iloc[0]
    height = "taken to be below 500 m" if elevation_m is None else f"{elevation_m:g} m above sea level"
    town = ", ".join(filter(None, (first["town"], first["province"])))
    print_fields([("town", town), ("site", height), ("source", f"{first['clause']}, from transcriptions")])
    print("\nThe values to design with")
    raised = ["altitude_factor", "characteristic"] if (values["altitude_factor"] != 1).any() else []
    print_table(values[["load", "code_value", *raised, "unit"]])
    print_design_values(design)
