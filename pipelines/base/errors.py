"""The exit code and the message for each kind of failure."""

import errno

from loadatlas.errors import LoadatlasError


class RunError(LoadatlasError, RuntimeError):
    """A failure that is not the input's fault, with a message that is ready to show."""


def describe_failure(error: Exception) -> tuple[int, str]:
    """Exit 2 for bad input and 1 for anything else."""
    from loadatlas.datasets.errors import InputError
    from loadatlas.outputs.errors import BusyError, StoreError
    from loadatlas.stats.errors import RefusalError

    if isinstance(error, InputError | RefusalError | StoreError):
        return 2, str(error)
    if isinstance(error, RunError | BusyError):
        return 1, str(error)
    if isinstance(error, MemoryError):
        return 1, "out of memory. Lower workers under [compute], or raise resolution_km under [map]."
    if isinstance(error, OSError):
        return _describe_os_error(error)
    return 1, (
        f"{type(error).__name__}: {error}. This is a fault in loadatlas; "
        "set LOADATLAS_DEBUG=1 to see the traceback, and please report it."
    )


def _describe_os_error(error: OSError) -> tuple[int, str]:
    if error.errno is None:
        return 1, str(error)
    place = f"{error.filename}: " if error.filename else ""
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        remedy = 'Free some space ("loadatlas prune" deletes old runs) and run again.'
        return 1, f"{place}the disk is full. Published results are unharmed. {remedy}"
    wrong_path = (
        FileNotFoundError | FileExistsError | IsADirectoryError | NotADirectoryError | PermissionError
    )
    if isinstance(error, wrong_path):
        return 2, f"{place}{error.strerror}. Check the path and its permissions."
    return 1, f"{place}{error.strerror}."
