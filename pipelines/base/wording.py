"""Values as text for a person, or as plain data for JSON."""

import math
import re
from collections.abc import Mapping
from dataclasses import asdict, is_dataclass
from typing import Any

from loadatlas.wording import number

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def printable(text: str) -> str:
    """Text without the control characters that a terminal would act on."""
    return _CONTROL.sub("\ufffd", text)


def plain(value: Any) -> Any:
    """Dataclasses, frames and numpy values as what JSON can hold. NaN and infinity become null."""
    if type(value) in (str, int, bool):  # Most cells of a large table leave here.
        return value
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    import pandas as pd

    if is_dataclass(value) and not isinstance(value, type):
        return plain(asdict(value))
    if isinstance(value, pd.DataFrame):
        return plain(value.to_dict("records"))
    if isinstance(value, Mapping):
        return {str(key): plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [plain(each) for each in value]
    if value is pd.NA or value is pd.NaT:
        return None
    if hasattr(value, "tolist"):
        return plain(value.tolist())
    return value if value is None or isinstance(value, str | int) else str(value)


def shown(value: Any) -> str:
    """A value for the eye: four significant digits, but every digit before the point."""
    value = plain(value)
    if isinstance(value, float):
        return number(value, grouped=False)
    return "" if value is None else printable(str(value))
