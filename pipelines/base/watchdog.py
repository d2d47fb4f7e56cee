"""Ending a child process when its parent is gone, even if the parent was killed outright."""

import os
import threading
import time
from collections.abc import Callable
from contextlib import suppress

import psutil


def exit_with(parent_pid: int, last_words: Callable[[], object] | None = None) -> None:
    def watch() -> None:
        with suppress(psutil.Error):
            parent = psutil.Process(parent_pid)
            while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.25)
        try:
            if last_words:
                last_words()
        finally:
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
