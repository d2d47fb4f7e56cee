"""What the entries of a project and their tests must satisfy."""

from collections import Counter
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.samples.specimens import Specimens
from loadatlas.stats.errors import RefusalError


def require_distinct(project_file: Path, table: str, names: Iterable[str], key: str = "name") -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise InputError.at(
                project_file, f'{count} of {table} have the {key} "{name}". Give each its own.'
            )


def require_positive(specimens: Specimens, needed_by: str) -> None:
    if len(wrong := np.flatnonzero((specimens.values <= 0).any(axis=1))):
        raise RefusalError(
            f"{needed_by} needs positive values, but there is {specimens.values[wrong[0]].min():g} "
            f"({specimens.lines(wrong)}). Correct the result, or empty its cell."
        )
