"""The routes of the read-only HTTP API."""

import json
from importlib.metadata import version
from pathlib import Path
from typing import Annotated, Any, Literal

import pandas as pd
from fastapi import APIRouter, Depends, FastAPI, Query, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import HTMLResponse, JSONResponse

from loadatlas.datasets.errors import InputError, suggestion
from loadatlas.outputs.errors import StoreError
from loadatlas.outputs.store.history import list_runs
from loadatlas.outputs.store.reading import run_ids
from loadatlas.pipelines.base.wording import plain
from loadatlas.pipelines.maps.site import site_values
from loadatlas.pipelines.project.settings.structures import StructureKeys
from loadatlas.pipelines.serve.guard import SizeGuard
from loadatlas.pipelines.serve.messages import Batch, Point, Runs, Sites, Stations, Zones
from loadatlas.pipelines.serve.shelf import NotFoundError, ServedRun, Shelf
from loadatlas.pipelines.serve.structures import Form, structure_response

_MOST_ERRORS = 5
routes = APIRouter()


def _picked(
    request: Request,
    run: Annotated[str | None, Query(description="A run's id; by default the latest.")] = None,
) -> ServedRun:
    shelf: Shelf = request.app.state.shelf
    return shelf.pick(run)


Run = Annotated[ServedRun, Depends(_picked)]
Load = Annotated[str | None, Query(description="One load, such as snow; by default all.")]


@routes.get("/", response_class=HTMLResponse)
def atlas_page(run: Run) -> Response:
    """The run's report."""
    return HTMLResponse((run.stored.folder / "report.html").read_bytes(), headers=_headers(run))


@routes.get("/site", response_model=Sites)
def site(
    run: Run,
    lat: Annotated[float, Query(ge=-90, le=90, description="WGS 84 latitude, degrees.")],
    lon: Annotated[float, Query(ge=-180, le=180, description="WGS 84 longitude, degrees.")],
    elevation: Annotated[float | None, Query(ge=-500, le=9000, description="Metres above sea level.")] = None,
    load: Load = None,
) -> Response:
    """The loads at one place."""
    return sites(
        run, Batch(points=[Point(latitude=lat, longitude=lon, elevation_m=elevation, name=None)]), load
    )


@routes.post("/sites", response_model=Sites)
def sites(run: Run, batch: Batch, load: Load = None) -> Response:
    """The loads at up to 10,000 places."""
    points = pd.DataFrame([point.model_dump() for point in batch.points]).astype({"elevation_m": float})
    loads = None if load is None else _only(run.table("map_layers"), "load", load)["load"].tolist()
    return _answer(run, values=site_values(run.atlas, points, loads))


@routes.post("/structures")
def structures(
    run: Run, building: StructureKeys, form: Form = "json", language: Literal["en", "uk"] = "en"
) -> Response:
    """The load cases and combinations of a building, its calculation sheet, or a workbook."""
    response = structure_response(run.stored, building, form, language)
    response.headers.update(_headers(run))
    return response


@routes.get("/stations", response_model=Stations)
def stations(run: Run, station_id: str | None = None, load: Load = None) -> Response:
    """The stations and their return levels."""
    places = _only(run.table("stations"), "station_id", station_id)
    values = _only(run.table("station_values"), "load", load)
    return _answer(run, stations=places, values=values[values["station_id"].isin(places["station_id"])])


@routes.get("/zones", response_model=Zones)
def zones(run: Run, load: Load = None) -> Response:
    """The zones of the maps, as GeoJSON."""
    features = []
    for name in _only(run.table("zones"), "load", load)["load"].unique():
        features += json.loads((run.stored.folder / "maps" / f"{name}_zones.geojson").read_bytes())[
            "features"
        ]
    return _answer(run, type="FeatureCollection", features=features)


@routes.get("/runs", response_model=Runs)
def runs(request: Request) -> Response:
    """The runs that the run parameter can name."""
    shelf: Shelf = request.app.state.shelf
    if not run_ids(shelf.folder):  # The folder of a single run.
        run = shelf.pick(None)
        facts = {key: run.stored.manifest[key] for key in ("run_id", "created", "name")}
        return _answer(run, runs=[facts | {"state": "latest", "reason": ""}])
    listed = list_runs(shelf.folder)
    listed.loc[listed["state"] == "damaged", "reason"] = ""  # It names a path on the server.
    latest = listed.loc[listed["state"] == "latest", "run_id"]
    return _answer(shelf.pick(next(iter(latest), None)), runs=listed)


def _only(rows: pd.DataFrame, column: str, wanted: str | None) -> pd.DataFrame:
    if wanted is None:
        return rows
    if not (chosen := rows[column] == wanted).any():
        raise NotFoundError(
            f'there is no {column} "{wanted[:80]}". {suggestion(wanted, rows[column].unique())}'
        )
    return rows[chosen]


def _headers(run: ServedRun) -> dict[str, str]:
    return {"X-Run-Id": run.stored.run_id, "Cache-Control": "no-cache", "X-Content-Type-Options": "nosniff"}


def _answer(run: ServedRun, **parts: Any) -> Response:
    body = {"run_id": run.stored.run_id, "simulated": run.stored.manifest["simulated"]}
    body |= {name: plain(part) if isinstance(part, pd.DataFrame) else part for name, part in parts.items()}
    return JSONResponse(body, headers=_headers(run))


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


def create_api(folder: Path | str) -> FastAPI:
    """The ASGI application over a results folder. It follows ``latest`` without a restart."""
    api = FastAPI(
        title="loadatlas",
        version=version("loadatlas"),
        description="Design loads from a published run. Each answer names its run, and each value its unit.",
        redoc_url=None,
    )
    api.state.shelf = Shelf(Path(folder).absolute())
    api.state.shelf.pick(None)
    api.include_router(routes)
    api.add_middleware(SizeGuard)
    for kind in (RequestValidationError, NotFoundError, InputError, StoreError, OSError):
        api.add_exception_handler(kind, _refuse)
    return api
