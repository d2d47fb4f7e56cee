"""When memory is searched for garbage and handed back, in a large run."""

import ctypes
import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

_OBJECTS_BETWEEN_COLLECTIONS = 50_000


def collect_seldom() -> None:
    """For a process of our own, most of whose objects last."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)


@contextmanager
def loading() -> Iterator[None]:
    """What imports make lasts, so it goes straight among the old objects, which are seldom searched."""
    if not gc.isenabled() or gc.get_freeze_count():  # The caller manages the collector.
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.unfreeze()
        gc.enable()


def release_memory() -> None:
    """Each allocator, and each thread's share of one, keeps what it has freed from all the others."""
    import pyarrow as pa

    gc.collect()
    pa.default_memory_pool().release_unused()
    if sys.platform == "linux":
        with suppress(AttributeError, OSError):  # Only glibc has it.
            ctypes.CDLL(None).malloc_trim(0)
