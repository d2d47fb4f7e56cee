"""The maps of a run, rebuilt from its tables."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from loadatlas.datasets.errors import InputError, suggestion
from loadatlas.design.loads.catalogue import QUANTITIES
from loadatlas.outputs.gis.outlines import from_vertices
from loadatlas.outputs.store.reading import RunTables, StoredRun, open_run
from loadatlas.pipelines.maps.predictors.stored import predictors_of, stored_grids
from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.predictors.fields import Field
from loadatlas.stats.surfaces.places import Places
from loadatlas.stats.surfaces.process import GaussianProcess
from loadatlas.stats.surfaces.smoothing import Smoothing
from loadatlas.stats.surfaces.surface import Predictor, Stations, Surface
from loadatlas.stats.zoning.characteristic import DesignBy, DesignRule
from loadatlas.stats.zoning.code_form.formula import Formula
from loadatlas.stats.zoning.code_form.zones import CodeZones
from loadatlas.stats.zoning.lattice import Lattice, bilinear
from loadatlas.stats.zoning.scale import ZoneScale
from loadatlas.stats.zoning.zone_map import ZoneMap
from loadatlas.wording import some

SURFACES: dict[str, type[Surface]] = {"gaussian_process": GaussianProcess, "smoothing": Smoothing}
"""By the name under which runs store them. Stored parameters must go on giving the same numbers."""
ZONE_VALUE_PARAMETER = "zone_value"


def places_of(frame: pd.DataFrame) -> Places:
    return Places(*(frame[name].to_numpy(np.float64) for name in ("latitude", "longitude", "elevation_m")))


def stations_of(frame: pd.DataFrame) -> Stations:
    value, standard_error = (frame[name].to_numpy(np.float64) for name in ("value", "standard_error"))
    return Stations(places_of(frame), value, standard_error)


def rule_of(load: str, surface: Surface, design_by: DesignBy, minimum: float | None) -> DesignRule:
    quantity = QUANTITIES[load]
    least = np.nan if minimum is None else minimum
    return DesignRule.of(surface.network, design_by, least, quantity.sign, quantity.rounding_step or np.nan)


@dataclass(frozen=True)
class StoredMap:
    load: str
    unit: str
    stations: pd.DataFrame
    """Its rows of ``station_zones``."""
    surface: Surface
    zones: ZoneMap
    rule: DesignRule
    code_zones: CodeZones | None = None
    margin_km: float = 0.0
    """How far beyond its outline a site still gets a number."""

    @cached_property
    def station_tree(self) -> KDTree:
        return KDTree(places_of(self.stations).xyz_km)


class Atlas:
    """Each map is rebuilt when first asked for, and then kept."""

    def __init__(self, run: RunTables) -> None:
        self.run = run
        self._source = str(run.folder) if isinstance(run, StoredRun) else "this run"
        if not run.has("map_layers"):
            raise InputError(f"{self._source} has no map. Add [map] to the project file and run it again.")
        self._layers = run.table("map_layers").set_index("load")
        self.loads: list[str] = self._layers.index[self._layers["status"] == "ok"].tolist()
        if not self.loads:
            raise InputError(f"{self._source} has no map: {self._layers['status'].iloc[0]}")
        self._maps: dict[str, StoredMap] = {}

    @property
    def left_out(self) -> dict[str, str]:
        """Why each of the other loads has no map."""
        return {str(load): status for load, status in self._layers["status"].items() if status != "ok"}

    def mapped_load(self, load: str) -> str:
        """The load itself, or that whose map it is converted from."""
        source = QUANTITIES[load].source
        return source.load if load not in self.loads and source and source.load in self.loads else load

    def maps_of(self, loads: Sequence[str] | None) -> list[StoredMap]:
        """The maps of these loads, or of all."""
        return [self._map_of(load) for load in dict.fromkeys(loads or self.loads)]

    def _map_of(self, load: str) -> StoredMap:
        if load not in self.loads:
            raise InputError(f'{self._source} has no map of "{load}"{self._why_not(load)}')
        if load not in self._maps:
            self._maps[load] = self._rebuilt(load)
        return self._maps[load]

    def _why_not(self, load: str) -> str:
        if load in self.left_out:
            return f": {self.left_out[load]}"
        if load not in QUANTITIES:
            return f". {suggestion(load, self.loads)}"
        # The load is not misspelt, and the name most like it would be another quantity's.
        if (source := self.mapped_load(load)) != load:
            return f'. It follows from "{source}", so ask for that.'
        return f". Its maps are of {some(self.loads, 12)}. Stations may have it: see station_values."

    def terrain_m(self, latitude: FloatArray, longitude: FloatArray) -> FloatArray:
        """The height of the maps' terrain; NaN where it has none."""
        if not len(latitude) or not self.run.has("map_terrain"):
            return np.full(len(latitude), np.nan)
        lattice, raster = self.terrain
        return bilinear(raster, *lattice.position(latitude, longitude)).round()

    def ground_m(self, latitude: FloatArray, longitude: FloatArray) -> FloatArray:
        """The height to expect at each place: a town's own at its centre, and elsewhere the terrain's."""
        places = pd.DataFrame({"latitude": latitude, "longitude": longitude})
        own = places.merge(self._town_heights, how="left")["elevation_m"].to_numpy(np.float64)
        return np.where(np.isnan(own), self.terrain_m(latitude, longitude), own)

    @cached_property
    def _town_heights(self) -> pd.DataFrame:
        columns = ["latitude", "longitude", "elevation_m"]
        towns = self.run.table("towns") if self.run.has("towns") else pd.DataFrame(columns=columns)
        return towns[columns].astype(float).drop_duplicates(columns[:2])

    @cached_property
    def terrain(self) -> tuple[Lattice, FloatArray]:
        layout = self._layers.loc[self.loads[:1]].to_dict("records")[0]
        lattice = Lattice(*(layout[field.name] for field in fields(Lattice)))
        nodes = self.run.table("map_terrain")
        return lattice, lattice.spread(*(nodes[name].to_numpy() for name in ("row", "column", "elevation_m")))

    @cached_property
    def predictor_grids(self) -> list[Field]:
        return stored_grids(self.run)

    @cached_property
    def _predictors(self) -> tuple[Predictor, ...]:
        return predictors_of(self.predictor_grids)

    @cached_property
    def _tables(self) -> list[pd.DataFrame]:
        return [self.run.table(name) for name in ("station_zones", "map_parameters", "zone_outlines")]

    def _rebuilt(self, load: str) -> StoredMap:
        stations, parameters, outlines = (table[table["load"] == load] for table in self._tables)
        method, is_zone = str(self._layers["method"][load]), parameters["name"] == ZONE_VALUE_PARAMETER
        if method not in SURFACES:
            raise InputError(
                f'{self._source} uses the surface "{method}" of a newer release. Upgrade loadatlas.'
            )
        named = dict(zip(parameters["name"][~is_zone], parameters["value"][~is_zone], strict=True))
        shapes = {zone - 1: shape for zone, shape in from_vertices(outlines).items()}
        zones = ZoneMap(ZoneScale(tuple(parameters["value"][is_zone])), shapes)
        surface = SURFACES[method](replace(stations_of(stations), predictors=self._predictors), named)
        layer = self._layers.loc[[load]].to_dict("records")[0]
        code_zones, design_by = self._code_zones(load), layer.get("design_by", "site")
        if design_by == "code_zone" and code_zones is None:
            design_by = "site"
        rule = rule_of(load, surface, design_by, layer.get("minimum"))
        margin_km = layer.get("margin_km", 0.0)
        return StoredMap(load, layer["unit"], stations, surface, zones, rule, code_zones, margin_km)

    def _code_zones(self, load: str) -> CodeZones | None:
        if not self.run.has("code_zones"):
            return None
        tables = (self.run.table(name) for name in ("code_zones", "code_zone_outlines"))
        rows, outlines = (table[table["load"] == load] for table in tables)
        if rows.empty:
            return None
        names = [field.name for field in fields(Formula)]
        shapes = from_vertices(outlines.rename(columns={"code_zone": "zone"}))
        return CodeZones(
            dict(enumerate(Formula(*row) for row in rows[names].itertuples(index=False))),
            {zone - 1: shape for zone, shape in shapes.items()},
        )


_last_opened: deque[Atlas] = deque(maxlen=1)
"""A stored run never changes, so the rows of a file that look up one site each can share its maps."""


def open_atlas(run: Atlas | RunTables | Path | str) -> Atlas:
    """The maps of a run, or of the latest run in a results folder."""
    if isinstance(run, Atlas):
        return run
    if not isinstance(run, StoredRun):
        return Atlas(open_run(run) if isinstance(run, Path | str) else run)
    atlas = next((each for each in tuple(_last_opened) if each.run is run), None) or Atlas(run)
    _last_opened.append(atlas)
    return atlas
