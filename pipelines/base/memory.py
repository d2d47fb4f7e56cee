"""Handing memory back between the steps of a large run."""

import ctypes
import gc
import sys
from contextlib import suppress

import pyarrow as pa


def release_memory() -> None:
    """Each allocator, and each thread's share of one, keeps what it has freed from all the others."""
    gc.collect()
    pa.default_memory_pool().release_unused()
    if sys.platform == "linux":
        with suppress(AttributeError, OSError):  # Only glibc has it.
            ctypes.CDLL(None).malloc_trim(0)
