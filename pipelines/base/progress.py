"""Progress bars on stderr, shown only on a terminal and cleared at the end."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rich.progress import Progress


class Bars:
    def __init__(self, display: "Progress | None" = None) -> None:
        self._display = display

    @contextmanager
    def step(self, label: str) -> Iterator[None]:
        """A bar for work of unknown length."""
        if self._display is None:
            yield
            return
        task = self._display.add_task(label, total=None)
        yield
        self._display.update(task, total=1, completed=1)

    def collect(self, results: Iterable[Any], total: int, label: str) -> list[Any]:
        """Gather results under a bar that counts them."""
        if self._display is None:
            return list(results)
        task = self._display.add_task(f"  {label}", total=total)
        collected = list(self._display.track(results, total=total, task_id=task))
        self._display.remove_task(task)
        return collected


@contextmanager
def progress_bars(wanted: bool) -> Iterator[Bars]:
    if not (wanted and sys.stderr.isatty()):
        yield Bars()
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    columns = (TextColumn("{task.description}", markup=False), BarColumn(), TimeElapsedColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True) as display:
        yield Bars(display)
