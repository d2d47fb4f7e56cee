"""Validating the keys of one check, any of whose numbers may still be a reference to a run."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, get_args

from pydantic import BaseModel, Field, ValidationError
from pydantic_core import ErrorDetails, InitErrorDetails

from loadatlas.datasets.errors import suggestion
from loadatlas.pipelines.base.settings import Settings
from loadatlas.pipelines.project.settings.checks.kinds import KINDS, model_of
from loadatlas.pipelines.project.settings.maps import DesignBy
from loadatlas.pipelines.project.settings.references import MaterialRef, SiteRef, StationRef

Keys = Mapping[str, Any]
Place = tuple[str | int, ...]

LOAD_OF_KEY = {
    "snow_pa": "snow",
    "wind_pa": "wind",
    "wind_speed_mps": "wind_speed",
    "flood_level_m": "flood_level",
    "frost_depth_m": "frost_depth",
}
_ALWAYS_FIFTY_YEARS = ("snow_pa", "wind_pa")
_NO_USUAL_PERIOD = ("flood_level_m", "frost_depth_m")


class LoadKeys(Settings):
    """What a check takes from a station or site: ``plus`` + ``times`` × the load, in the load's own unit."""

    load: str | None = None
    return_period_years: Annotated[float, Field(gt=1, le=1e5)] | None = None
    times: float | None = None
    plus: float = 0
    design_by: DesignBy | None = None


class StationLoad(StationRef, LoadKeys):
    pass


class SiteLoad(SiteRef, LoadKeys):
    pass


Reference = StationLoad | SiteLoad | MaterialRef


def reference_model(table: Keys) -> type[Reference]:
    if "material" in table or "group" in table:
        return MaterialRef
    return SiteLoad if "lat" in table or "lon" in table else StationLoad


def _table_model(annotation: Any) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_table_model, get_args(annotation))), None)


def entries(
    model: type[BaseModel], table: Keys, at: Place = ()
) -> Iterator[tuple[Place, type[BaseModel], Any]]:
    """Each value that is not a table of further keys, with its place and the model that it belongs to."""
    for key, value in table.items():
        inner = _table_model(model.model_fields[key].annotation) if key in model.model_fields else None
        if inner and isinstance(value, Mapping):
            yield from entries(inner, value, (*at, key))
        elif inner and isinstance(value, list) and all(isinstance(each, Mapping) for each in value):
            for position, each in enumerate(value):
                yield from entries(inner, each, (*at, key, position))
        else:
            yield (*at, key), model, value


def problem(at: Place, message: str) -> InitErrorDetails:
    return {"type": "value_error", "loc": at, "input": None, "ctx": {"error": ValueError(message)}}


def problems(keys: Keys) -> list[InitErrorDetails]:
    """All that is wrong with a check, as far as can be told before its references are looked up."""
    kind = keys.get("kind")
    if kind is None:
        return [problem((), f'"kind" is missing. {suggestion("", KINDS, most=len(KINDS))}')]
    if not isinstance(kind, str) or kind not in KINDS:
        return [problem(("kind",), f'"{kind}" is not known. {suggestion(str(kind), KINDS, most=len(KINDS))}')]
    model, own = model_of(kind), own_keys(keys)
    found = list(entries(model, own))
    if misnamed := [each for entry in found for each in _misnamed(*entry)]:
        return misnamed
    references = {at: value for at, _, value in found if isinstance(value, Mapping)}
    unresolved = list(references.values())
    return [
        *(each for at, table in references.items() for each in _reference_problems(at, table)),
        *(_moved(error, ()) for error in _errors(model, own) if error["input"] not in unresolved),
    ]


def own_keys(keys: Keys) -> dict[str, Any]:
    """The keys that the kind's own model takes."""
    return {key: value for key, value in keys.items() if key not in ("kind", "name")}


def _misnamed(at: Place, model: type[BaseModel], value: Any) -> Iterator[InitErrorDetails]:
    known = [key for key, field in model.model_fields.items() if not field.exclude]
    if at[-1] not in known:
        yield problem(at, f"unknown key. {suggestion(str(at[-1]), known, most=len(known))}")
    elif isinstance(value, bool) and model.model_fields[str(at[-1])].annotation is not bool:
        yield problem(at, "true or false does not fit here. Give its value.")


def _reference_problems(at: Place, table: Keys) -> list[InitErrorDetails]:
    if not table.keys() & {"station", "lat", "lon", "material"}:
        return [problem(at, 'give a number, { station = "…" }, { lat = …, lon = … } or { material = "…" }.')]
    model = reference_model(table)
    found = [each for key, value in table.items() for each in _misnamed((*at, key), model, value)]
    found = found or [_moved(error, at) for error in _errors(model, table)]
    if found or model is MaterialRef:
        return found
    key, has_period = at[-1], "return_period_years" in table
    if key not in LOAD_OF_KEY and not table.keys() >= {"load", "times"}:
        return [problem(at, 'say which load this is made from, and how: load = "snow", times = 0.004.')]
    if (
        key in LOAD_OF_KEY
        and table.get("load", LOAD_OF_KEY[str(key)]) != LOAD_OF_KEY[str(key)]
        and "times" not in table
    ):
        return [problem(at, f"this key takes {LOAD_OF_KEY[str(key)]}. Another load needs times.")]
    if key in _ALWAYS_FIFTY_YEARS and has_period:
        return [problem(at, "this is the 50-year value. Set service_life_years, not return_period_years.")]
    if key in _NO_USUAL_PERIOD and not has_period:
        return [problem(at, "the method states no return period for this. Add return_period_years.")]
    return []


def _errors(model: type[BaseModel], table: Keys) -> list[ErrorDetails]:
    try:
        model.model_validate(table)
    except ValidationError as failure:
        return [error for error in failure.errors() if not _only_follows(error)]
    return []


def _only_follows(error: ErrorDetails) -> bool:
    """pydantic calls a list too short when it has dropped an item that it reports by itself."""
    if error["type"] != "too_short":
        return False
    return isinstance(error["input"], Mapping) or len(error["input"]) >= error["ctx"]["min_length"]


def _moved(error: ErrorDetails, to: Place) -> InitErrorDetails:
    return {
        "type": error["type"],
        "loc": (*to, *error["loc"]),
        "input": error["input"],
        "ctx": error.get("ctx", {}),
    }
