"""The error raised for anything wrong with a user's input."""

from collections.abc import Iterable
from difflib import get_close_matches
from pathlib import Path

from loadatlas.errors import LoadatlasError
from loadatlas.wording import some


class InputError(LoadatlasError, ValueError):
    """Bad input. The message names the file, the place, the cause and the remedy."""

    @classmethod
    def at(cls, source: Path | str, message: str, *, line: int | None = None) -> "InputError":
        """An error that reads ``kyiv.csv, line 14: <message>``."""
        place = str(source) if line is None else f"{source}, line {line}"
        return cls(f"{place}: {message}")


class NoRowsError(InputError):
    """A table with a header and nothing under it. In a run, it is a station without values."""


def suggestion(given: str, known: Iterable[str], *, most: int = 12) -> str:
    """A sentence that offers the nearest known name, or else lists the known names."""
    by_fold = {name.casefold(): name for name in known}
    close = get_close_matches(given.casefold(), by_fold, n=1)
    if close:
        return f'Did you mean "{by_fold[close[0]]}"?'
    names = list(by_fold.values())
    if not names:
        return "There are none to choose from."
    return f"Choose from: {some(names, most)}."
