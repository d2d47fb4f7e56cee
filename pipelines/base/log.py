"""The ``loadatlas`` logger, which is silent until a program or ``--verbose`` gives it a handler."""

import logging
import os

from loadatlas.pipelines.base.console import note

VERBOSE = "LOADATLAS_VERBOSE"
"""Set for the processes of scheduled runs, which do not see the command line."""

LOGGER = logging.getLogger("loadatlas")
LOGGER.addHandler(logging.NullHandler())


class _Console(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        note(self.format(record))


_CONSOLE = _Console()
_CONSOLE.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s", "%H:%M:%S"))


def show_log(is_wanted: bool) -> None:
    """Print the log on stderr, or stop doing so."""
    if is_wanted or os.environ.get(VERBOSE):
        LOGGER.addHandler(_CONSOLE)
        LOGGER.setLevel(logging.INFO)
    elif is_log_shown():
        LOGGER.removeHandler(_CONSOLE)
        LOGGER.setLevel(logging.NOTSET)


def is_log_shown() -> bool:
    return _CONSOLE in LOGGER.handlers
