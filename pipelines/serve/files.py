"""The routes that hand out a run's files. A name is looked up among the run's own, never joined to a path."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated

from fastapi import APIRouter, Response, params
from fastapi.responses import FileResponse

from loadatlas.datasets.errors import suggestion
from loadatlas.pipelines.serve.messages import Files
from loadatlas.pipelines.serve.requests import Run, answer, headers_of
from loadatlas.pipelines.serve.shelf import NotFoundError, ServedRun

_WORKBOOK = "tables.xlsx"
_MEDIA_TYPES = {
    ".csv": "text/csv; charset=utf-8",
    ".geojson": "application/geo+json",
    ".parquet": "application/vnd.apache.parquet",
    ".png": "image/png",
    ".svg": "image/svg+xml",
    ".tif": "image/tiff",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}

Name = Annotated[str, params.Path(description="The file's name, as /files lists it.")]
routes = APIRouter()


@routes.get("/files", response_model=Files)
def files(run: Run) -> Response:
    """The addresses of the run's tables, workbook and maps."""
    tables, maps = (
        [f"/{kind}/{name}" for name in of(run)] for kind, of in (("tables", _tables), ("maps", maps_of))
    )
    return answer(run, files=[*tables, f"/{_WORKBOOK}", *maps])


@routes.get("/tables/{name}", response_class=FileResponse)
def table(run: Run, name: Name) -> Response:
    """One table, as NAME.csv or NAME.parquet."""
    return _file(run, _tables(run), name)


@routes.get(f"/{_WORKBOOK}", response_class=FileResponse)
def workbook(run: Run) -> Response:
    """The main tables as an Excel workbook."""
    return _file(run, {_WORKBOOK: run.stored.folder / _WORKBOOK}, _WORKBOOK)


@routes.get("/maps/{name}", response_class=FileResponse)
def map_file(run: Run, name: Name) -> Response:
    """One file of the folder maps: a sheet for print, a GeoTIFF, or zones for a GIS."""
    return _file(run, maps_of(run), name)


def maps_of(run: ServedRun) -> dict[str, Path]:
    paths = sorted((run.stored.folder / "maps").glob("*"))
    return {path.name: path for path in paths if path.suffix in _MEDIA_TYPES and not path.is_symlink()}


def _tables(run: ServedRun) -> dict[str, Path]:
    names = (f"{name}.{suffix}" for name in run.stored.table_names for suffix in ("csv", "parquet"))
    return {name: path for name in names if (path := run.stored.folder / name).is_file()}


def _file(run: ServedRun, paths: Mapping[str, Path], name: str) -> Response:
    if (path := paths.get(name)) is None:
        remedy = suggestion(name[:80], paths) if paths else "The run has none of this kind."
        raise NotFoundError(f'there is no file "{name[:80]}". {remedy}')
    return FileResponse(
        path,
        headers=headers_of(run),
        media_type=_MEDIA_TYPES[path.suffix],
        filename=name,
        stat_result=path.stat(),
    )
