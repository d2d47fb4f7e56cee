"""Where the ``loadatlas`` program starts. It imports nothing until it can answer Ctrl-C."""

import os
import sys

_INTERRUPTED = 130


def main() -> None:
    # Idle threads of the linear algebra otherwise spin for 0.1 s, on the cores that the workers need.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "20")
    try:
        from loadatlas.pipelines.cli import app

        app.main()
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
