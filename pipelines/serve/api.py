"""The routes of the read-only HTTP API."""

import json
from importlib.metadata import version
from pathlib import Path
from typing import Annotated, Literal

import pandas as pd
import pyarrow as pa
from fastapi import APIRouter, Depends, FastAPI, Query, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import HTMLResponse

from loadatlas.datasets.errors import InputError, suggestion
from loadatlas.outputs.errors import StoreError
from loadatlas.outputs.gis.polygons import to_geojson
from loadatlas.outputs.report.api_page import render_api_page
from loadatlas.outputs.store.history import list_runs
from loadatlas.outputs.store.reading import run_ids
from loadatlas.pipelines.maps.site import site_values
from loadatlas.pipelines.maps.sites.details import design_values_of
from loadatlas.pipelines.maps.towns import town_site
from loadatlas.pipelines.serve import files
from loadatlas.pipelines.serve.examples import examples_of
from loadatlas.pipelines.serve.guard import SizeGuard
from loadatlas.pipelines.serve.messages import Batch, Building, Runs, Site, Sites, Stations, Zones
from loadatlas.pipelines.serve.requests import Load, Run, answer, headers_of, refuse_unknown_parameters
from loadatlas.pipelines.serve.shelf import NotFoundError, ServedRun, Shelf
from loadatlas.pipelines.serve.structures import Form, structure_response

_MOST_ERRORS = 5
_TOWN = 'A town in any usual spelling. Where places share a name, add the province: "Springfield, Illinois".'
_ELEVATION = "Metres above sea level; by default the town's, or else the terrain's."
routes = APIRouter()


@routes.get("/", response_class=HTMLResponse)
def atlas_page(run: Run) -> Response:
    """The run's report."""
    return HTMLResponse((run.stored.folder / "report.html").read_bytes(), headers=headers_of(run))


@routes.get("/site", response_model=Site)
def site(
    run: Run,
    lat: Annotated[float | None, Query(ge=-90, le=90, description="WGS 84 latitude, degrees.")] = None,
    lon: Annotated[float | None, Query(ge=-180, le=180, description="WGS 84 longitude, degrees.")] = None,
    town: Annotated[str | None, Query(max_length=200, description=_TOWN)] = None,
    elevation_m: Annotated[float | None, Query(ge=-500, le=9000, description=_ELEVATION)] = None,
    elevation: Annotated[
        float | None, Query(ge=-500, le=9000, description="The same as elevation_m.")
    ] = None,
    load: Load = None,
) -> Response:
    """The characteristic and design values at one place, given by lat and lon or by town."""
    if len(heights_m := {elevation, elevation_m} - {None}) > 1:
        raise InputError("elevation and elevation_m differ. Give one of them.")
    if (lat is None, lon is None) != (town is not None,) * 2:
        raise InputError("which site? Give lat and lon, or else a town.")
    if town is None:
        place = pd.DataFrame({"name": [None], "latitude": [lat], "longitude": [lon]})
    else:
        place = town_site(run.atlas, town)
    place = place.assign(elevation_m=heights_m.pop()) if heights_m else place
    values = site_values(run.atlas, place, _mapped(run, load))
    return answer(run, values=values, design_values=design_values_of(run.atlas, values, run.stored.manifest))


@routes.post("/sites", response_model=Sites)
def sites(run: Run, batch: Batch, load: Load = None) -> Response:
    """The loads at up to 10,000 points, each with latitude, longitude and, if known, elevation_m."""
    points = pd.DataFrame([point.model_dump() for point in batch.points]).astype({"elevation_m": float})
    return answer(run, values=site_values(run.atlas, points, _mapped(run, load)))


@routes.post("/structures")
def structures(
    run: Run,
    building: Building,
    form: Annotated[Form, Query(description="json, html (the sheet), saf or xlsx.")] = "json",
    language: Annotated[Literal["en", "uk"], Query(description="Of the sheet: en or uk.")] = "en",
) -> Response:
    """The load cases and combinations of a building, its calculation sheet, or a workbook."""
    response = structure_response(run.stored, building, form, language)
    response.headers.update(headers_of(run))
    return response


@routes.get("/stations", response_model=Stations)
def stations(
    run: Run,
    station_id: Annotated[str | None, Query(description="One station; by default all.")] = None,
    load: Load = None,
) -> Response:
    """The stations and their return levels."""
    places = _only(run.table("stations"), "station_id", station_id)
    values = _only(run.table("station_values"), "load", load)
    return answer(run, stations=places, values=values[values["station_id"].isin(places["station_id"])])


@routes.get("/zones", response_model=Zones)
def zones(run: Run, load: Load = None) -> Response:
    """The zones of the maps, as GeoJSON."""
    features = []
    rows = _only(run.table("zones"), "load", load)[["load", "zone", "zone_value", "unit", "area_km2"]]
    for name, its in rows.assign(simulated=run.stored.manifest["simulated"]).groupby("load", sort=False):
        (stored,) = run.atlas.maps_of([str(name)])
        attributes, shapes = pa.Table.from_pydict(its.to_dict("list")), list(stored.zones.shapes.values())
        features += json.loads(to_geojson(attributes, shapes))["features"]
    return answer(run, type="FeatureCollection", features=features)


@routes.get("/runs", response_model=Runs)
def runs(request: Request) -> Response:
    """The runs that the run parameter can name."""
    shelf: Shelf = request.app.state.shelf
    if not run_ids(shelf.folder):  # The folder of a single run.
        run = shelf.pick(None)
        facts = {key: run.stored.manifest[key] for key in ("run_id", "created", "name")}
        return answer(run, runs=[facts | {"state": "latest", "reason": ""}])
    listed = list_runs(shelf.folder)
    listed.loc[listed["state"] == "damaged", "reason"] = ""  # It names a path on the server.
    latest = listed.loc[listed["state"] == "latest", "run_id"]
    return answer(shelf.pick(next(iter(latest), None)), runs=listed)


def _docs(request: Request) -> Response:
    run = request.app.state.shelf.pick(None)
    return HTMLResponse(render_api_page(request.app.openapi(), examples_of(run)), headers=headers_of(run))


def _mapped(run: ServedRun, load: str | None) -> list[str] | None:
    if load in run.atlas.left_out:
        raise InputError(f"there is no {load} map: {run.atlas.left_out[load]}")
    return None if load is None else _only(run.table("map_layers"), "load", load)["load"].tolist()


def _only(rows: pd.DataFrame, column: str, wanted: str | None) -> pd.DataFrame:
    if wanted is None:
        return rows
    if not (chosen := rows[column] == wanted).any():
        raise NotFoundError(
            f'there is no {column} "{wanted[:80]}". {suggestion(wanted, rows[column].unique())}'
        )
    return rows[chosen]


def _refuse(request: Request, error: Exception) -> Response:
    if isinstance(error, RequestValidationError):
        # The rejected input is not echoed: it may be huge, or a NaN that JSON cannot hold.
        causes = (
            f"{'.'.join(map(str, each['loc']))[:80]}: {each['msg']}" for each in error.errors()[:_MOST_ERRORS]
        )
        status, detail = 422, "; ".join(causes)
    elif isinstance(error, NotFoundError | InputError):
        status, detail = 404 if isinstance(error, NotFoundError) else 422, str(error)
    else:
        status, detail = 503, "the run cannot be read: it is damaged, or was pruned just now. Try again."
    return Response(json.dumps({"detail": detail}), status, media_type="application/json")


def _no_route(request: Request, error: Exception) -> Response:
    detail = "there is no such route. /docs describes the routes, and /files lists the tables and maps."
    return Response(json.dumps({"detail": detail}), 404, media_type="application/json")


def create_api(folder: Path | str) -> FastAPI:
    """The ASGI application over a results folder. It follows ``latest`` without a restart."""
    api = FastAPI(
        title="loadatlas",
        version=version("loadatlas"),
        description="Design loads from a published run. Each answer names its run, and each value its unit.",
        docs_url=None,
        redoc_url=None,
    )
    api.state.shelf = Shelf(Path(folder).absolute())
    api.state.shelf.pick(None)
    for each in (routes, files.routes):
        api.include_router(each, dependencies=[Depends(refuse_unknown_parameters)])
    api.add_api_route("/docs", _docs, include_in_schema=False)
    api.add_middleware(SizeGuard)
    for kind in (RequestValidationError, NotFoundError, InputError, StoreError, OSError):
        api.add_exception_handler(kind, _refuse)
    api.add_exception_handler(404, _no_route)
    return api
