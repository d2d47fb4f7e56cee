"""The few lines that a long-lived process, such as a schedule or a server, says while it works."""

import sys

from loadatlas.pipelines.base.wording import printable


def say(text: str) -> None:
    print(printable(text), flush=True)


def note(text: str) -> None:
    print(printable(text), file=sys.stderr, flush=True)


def warn(message: str) -> None:
    note(f"warning: {message}")
