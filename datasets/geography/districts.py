"""Reading named districts from GeoJSON."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from shapely.geometry.base import BaseGeometry

from loadatlas.datasets.errors import InputError, suggestion
from loadatlas.datasets.geography.boundary import read_features
from loadatlas.wording import some

_NAME_KEYS = ("name", "district", "shapename", "nazwa", "nom", "nombre", "naam", "назва")


@dataclass(frozen=True)
class District:
    name: str
    shape: BaseGeometry


def read_districts(path: Path, name_key: str | None = None) -> list[District]:
    """A district for each feature. Two may share a name, as districts of different provinces do."""
    features = read_features(path)
    key = _name_key(path, [properties for properties, _ in features], name_key)
    names = [properties.get(key) for properties, _ in features]
    districts = [
        District(f"feature {number}" if name in (None, "") else str(name), shape)
        for number, (name, (_, shape)) in enumerate(zip(names, features, strict=True), 1)
    ]
    if empty := [district.name for district in districts if district.shape.is_empty]:
        raise InputError.at(path, f"these districts have no polygon: {some(empty)}. Draw or remove them.")
    return districts


def _name_key(path: Path, rows: Sequence[dict[str, Any]], given: str | None) -> str:
    keys = list(dict.fromkeys(key for row in rows for key in row))
    if given is not None and given not in keys:
        raise InputError.at(path, f'its features have no property "{given}". {suggestion(given, keys)}')
    usual = [key for word in _NAME_KEYS for key in keys if key.casefold() == word]
    texts = [key for key in keys if all(isinstance(row.get(key), str) for row in rows)]
    if given is None and not usual and len(texts) > 1:
        cause = f"any of {', '.join(texts)} could name the districts."
        raise InputError.at(path, f"{cause} Set district_name under [map].")
    return given or next(iter(usual + texts), "")
