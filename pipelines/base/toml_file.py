"""Reading a TOML file into a model, with errors that name the line and the remedy."""

import re
import tomllib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from loadatlas.datasets.errors import InputError, suggestion

Model = TypeVar("Model", bound=BaseModel)
Place = Sequence[str | int]

_MOST_BYTES = 16 * 2**20
_MOST_ERRORS = 5
_MOST_DEPTH = 32
_TOO_DEEP = f"lists or tables are nested more than {_MOST_DEPTH} deep. Check the brackets."


def load_toml(path: Path | str, model: type[Model]) -> Model:
    """Read and validate a TOML file. Paths in it are relative to the file."""
    data, text = read_toml(path := Path(path))
    return validated(data, model, path, text)


def read_toml(path: Path) -> tuple[dict[str, Any], str]:
    """A TOML file's keys, not yet validated, and its text."""
    text = _text(path)
    try:
        data = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        hint = "Text needs quotes, numbers a decimal point, and Windows paths / or 'single quotes'."
        raise InputError.at(path, f"not valid TOML: {error}. {hint}") from None
    except RecursionError:
        raise InputError.at(path, _TOO_DEEP) from None
    if _depth(data) > _MOST_DEPTH:
        raise InputError.at(path, _TOO_DEEP)
    return data, text


def validated(data: Any, model: type[Model], path: Path, text: str = "") -> Model:
    """Validate data that came from ``path``; with the file's TOML ``text``, errors name their lines."""
    try:
        return model.model_validate(data, context={"folder": path.parent})
    except ValidationError as failure:
        errors = failure.errors()
    # A mistyped key also shows as a missing one; the first report is the useful one.
    errors = [error for error in errors if error["type"] == "extra_forbidden"] or errors
    # A list whose only entry is wrong also shows as too short.
    holders = {error["loc"][:depth] for error in errors for depth in range(len(error["loc"]))}
    errors = [error for error in errors if error["type"] != "too_short" or error["loc"] not in holders]
    messages = dict.fromkeys(str(_located(error, data, model, path, text)) for error in errors)
    raise InputError("\n".join(list(messages)[:_MOST_ERRORS]))


def _depth(data: Any) -> int:
    depth, level = 0, [data]
    while level := [each for each in level if isinstance(each, dict | list)]:
        level = [inner for each in level for inner in (each.values() if isinstance(each, dict) else each)]
        depth += 1
    return depth


def _text(path: Path) -> str:
    if path.is_dir():
        raise InputError.at(path, "this is a folder. Name the TOML file in it.")
    if not path.is_file():
        raise InputError.at(path, "there is no such file. Check the path.")
    if path.stat().st_size > _MOST_BYTES:
        raise InputError.at(path, "over 16 MB, so not a settings file. Give the TOML file.")
    raw = path.read_bytes()
    try:
        text = raw.decode("utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise InputError.at(path, "not UTF-8 text. Save the file as UTF-8.", line=line) from None
    return re.sub(r"\r\n?", "\n", text)


def _located(error: ErrorDetails, data: Any, model: type[BaseModel], path: Path, text: str) -> InputError:
    place, table = _written_place(error["loc"], data)
    key = str(error["loc"][-1]) if error["loc"] else ""
    shown, heading = place, f"[{'.'.join(part for part in place if isinstance(part, str))}]"
    if error["type"] == "extra_forbidden":
        shown = place[:-1]
        cause = f'unknown key "{key}". {suggestion(key, _known_keys(model, error["loc"], table), most=24)}'
    elif error["type"] == "missing":
        cause = f'"{key}" is missing. Add it.'
    elif error["type"] == "value_error":
        cause = error["msg"].removeprefix("Value error, ")
    elif error["type"] in ("literal_error", "union_tag_invalid"):
        context = error.get("ctx", {})
        given = str(context.get("tag", error["input"]))
        options = re.findall(r"'([^']*)'", str(context.get("expected") or context.get("expected_tags")))
        cause = f'"{given}" is not known. {suggestion(given, options) if options else error["msg"]}'
    elif error["type"] in ("tuple_type", "list_type") and heading in text.split():
        cause = f"there may be several, so each needs double brackets: [{heading}]."
    elif error["type"] == "path_type":
        cause = f"should be a path in quotes, not {str(error['input'])[:60]}."
    else:
        cause = f"{error['msg'].replace('Input should', 'should')}, not {str(error['input'])[:60]!r}."
    name = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in shown).lstrip(".")
    return InputError.at(path, f"{name}: {cause}" if name else cause, line=_line(text, place))


def _written_place(location: Place, data: Any) -> tuple[list[str | int], Any]:
    """The part of pydantic's location that stands in the file, and the table that holds its last key."""
    place: list[str | int] = []
    holder = data
    for part in location:
        in_list = isinstance(data, list) and isinstance(part, int) and part < len(data)
        if in_list or (isinstance(data, dict) and part in data):
            place.append(part)
            holder, data = data, data[part]
    return place, holder


def _models(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models(argument)


def _known_keys(model: type[BaseModel], location: Place, table: Any) -> list[str]:
    models = [model]
    for part in location[:-1]:
        fields = [m.model_fields[part] for m in models if isinstance(part, str) and part in m.model_fields]
        # A model that allows further keys declares their type as that of ``__pydantic_extra__``.
        further = [m.__annotations__.get("__pydantic_extra__") for m in models]
        kinds = [field.annotation for field in fields] or further
        models = [found for kind in kinds for found in _models(kind)] or models
    keys = [[field.alias or name for name, field in m.model_fields.items()] for m in models]
    return max(keys, key=lambda known: len(set(known) & set(table)))


def _line(text: str, place: Place) -> int | None:
    """The line on which a key is set: the first one at which the text read so far holds the key."""
    lines = text.split("\n")
    if not place or len(lines) > 2000:
        return None
    last_without = 0
    for count in range(1, len(lines) + 1):
        try:
            partial = tomllib.loads("\n".join(lines[:count]))
        except tomllib.TOMLDecodeError:
            continue
        if len(_written_place(place, partial)[0]) == len(place):
            naming = (n for n in range(last_without, count) if str(place[-1]) in lines[n])
            return next(naming, last_without) + 1
        last_without = count
    return None
