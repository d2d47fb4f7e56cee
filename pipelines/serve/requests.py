"""What every route shares: the run that it answers from, the check of its parameters, and its headers."""

from typing import Annotated, Any

import pandas as pd
from fastapi import Depends, Query, Request, Response
from fastapi.responses import JSONResponse

from loadatlas.datasets.errors import InputError, suggestion
from loadatlas.pipelines.base.wording import plain
from loadatlas.pipelines.serve.shelf import ServedRun, Shelf


def _picked(
    request: Request,
    run: Annotated[str | None, Query(description="A run's id; by default the latest.")] = None,
) -> ServedRun:
    shelf: Shelf = request.app.state.shelf
    return shelf.pick(run)


Run = Annotated[ServedRun, Depends(_picked)]
Load = Annotated[str | None, Query(description="One load, such as snow; by default all.")]


def refuse_unknown_parameters(request: Request) -> None:
    """A misspelt or repeated height would be passed over, and the answer be that of another site."""
    if not request.query_params:
        return
    route = request.app.openapi()["paths"][request.scope["route"].path][request.method.lower()]
    known = [each["name"] for each in route.get("parameters", ()) if each["in"] == "query"]
    for name in request.query_params:
        if name not in known:
            remedy = suggestion(name[:80], known) if known else "This route takes none."
            raise InputError(f'there is no parameter "{name[:80]}". {remedy}')
        if len(set(request.query_params.getlist(name))) > 1:
            raise InputError(f'the parameter "{name}" has more than one value. Give it once.')


def headers_of(run: ServedRun) -> dict[str, str]:
    return {"X-Run-Id": run.stored.run_id, "Cache-Control": "no-cache", "X-Content-Type-Options": "nosniff"}


def answer(run: ServedRun, **parts: Any) -> Response:
    body = {"run_id": run.stored.run_id, "simulated": run.stored.manifest["simulated"]}
    body |= {name: plain(part) if isinstance(part, pd.DataFrame) else part for name, part in parts.items()}
    return JSONResponse(body, headers=headers_of(run))
