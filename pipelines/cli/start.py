"""Where the ``loadatlas`` program starts. It imports nothing until it can answer Ctrl-C."""

import sys

_INTERRUPTED = 130


def main() -> None:
    try:
        from loadatlas.pipelines.cli import app

        app.main()
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
