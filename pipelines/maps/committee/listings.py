"""What is read off the finished maps: the table by town, and the change against a present code."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from loadatlas.design.loads.catalogue import QUANTITIES
from loadatlas.outputs.tables.committee import TOWN_VALUES
from loadatlas.outputs.tables.maps import CODE_COMPARISON
from loadatlas.pipelines.maps.atlas import Atlas
from loadatlas.pipelines.maps.committee.code_values import compare_with_code
from loadatlas.pipelines.maps.ground import Ground
from loadatlas.pipelines.maps.layers.inputs import LayerInput
from loadatlas.pipelines.maps.site import site_values
from loadatlas.pipelines.project.settings.maps import MapSettings
from loadatlas.pipelines.workspace.workspace import Workspace
from loadatlas.wording import some


def add_listings(
    workspace: Workspace,
    settings: MapSettings,
    ground: Ground,
    stations: pd.DataFrame,
    drawn: Sequence[LayerInput],
) -> None:
    """``drawn`` are the layers that have a map."""
    atlas = Atlas(workspace) if drawn else None
    if atlas and len(ground.towns):
        found = site_values(atlas, ground.towns).rename(columns={"name": "town"})
        province = ground.towns["province"].to_numpy()[found["point"]]
        workspace.add(TOWN_VALUES, found.assign(province=province)[TOWN_VALUES.names])
        _name_towns_left_short(workspace, found)
    if not settings.code_values:
        return
    compared = pd.concat(
        [compare_with_code(workspace, atlas, each, stations) for each in settings.code_values]
    )
    workspace.add(CODE_COMPARISON, compared)
    for layer in drawn:
        rows = compared[(compared["load"] == layer.load) & compared["latitude"].notna()]
        if atlas and np.isfinite(rows["change"].to_numpy(np.float64)).any():
            from loadatlas.pipelines.maps.committee.sheets import change_sheet

            sheets = change_sheet(layer, ground, rows, atlas.maps_of([layer.load])[0].rule.design_by)
            for ending, content in zip(("png", "svg"), sheets, strict=True):
                workspace.add_file(f"maps/{layer.load}_change.{ending}", content)


def _name_towns_left_short(workspace: Workspace, towns: pd.DataFrame) -> None:
    """A reader of the printed sheet has no warning of these, so those who publish it must know them."""
    for load, rows in towns.groupby("load", sort=False):
        is_short = QUANTITIES[str(load)].sign * (rows["value"] - rows["code_zone_value"]) > 0
        if names := rows["town"][is_short].tolist():
            workspace.warn(
                f"The code zones of the {load} map fall short of even the best estimate in {some(names)}. "
                "Before you adopt them, give such towns values of their own: see town_values."
            )
