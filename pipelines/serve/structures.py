"""The answer to ``POST /structures``."""

from typing import Any, Literal

from fastapi import Response
from fastapi.responses import HTMLResponse, JSONResponse

from loadatlas.datasets.errors import InputError
from loadatlas.outputs.store.reading import StoredRun
from loadatlas.pipelines.project.settings.structures import StructureKeys
from loadatlas.pipelines.structures.results import loads_of
from loadatlas.stats.errors import RefusalError

Form = Literal["json", "html", "saf", "xlsx"]

_WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def structure_response(run: StoredRun, keys: StructureKeys, form: Form, language: str) -> Response:
    """A place is looked up on the served run's maps. The body can name no file or folder."""
    try:
        result = loads_of(keys.name or "building", keys, run, simulated=bool(run.manifest["simulated"]))
    except RefusalError as error:
        raise InputError(str(error)) from None
    if form == "json":
        body: dict[str, Any] = {"run_id": run.run_id, **result.as_json()}
        return JSONResponse(body)
    if form == "html":
        return HTMLResponse(result.sheet_html(language))
    return Response(result.saf_workbook() if form == "saf" else result.plain_workbook(), media_type=_WORKBOOK)
