"""What the models of all TOML inputs are built from."""

from pathlib import Path
from typing import Annotated

from pydantic import AfterValidator, BaseModel, ConfigDict, ValidationInfo


class Settings(BaseModel):
    """A table of a TOML file. Unknown keys are errors. A validator's ValueError is shown as written."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)


def beside_the_file(path: Path, info: ValidationInfo) -> Path:
    folder: Path = (info.context or {}).get("folder", Path())
    return folder / path.expanduser()


def existing_file(path: Path) -> Path:
    if not path.is_file():
        raise ValueError(f"there is no file {path}. Paths are relative to this file.")
    return path


RelativePath = Annotated[Path, AfterValidator(beside_the_file)]
"""A path or glob pattern, taken relative to the TOML file that names it."""

InputFile = Annotated[RelativePath, AfterValidator(existing_file)]
"""A file that must exist when the TOML file is read."""
