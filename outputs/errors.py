"""The errors of the run store."""

from loadatlas.errors import LoadatlasError


class StoreError(LoadatlasError, ValueError):
    """The folder, run, table or query that was asked for cannot be used. The message gives the remedy."""


class BusyError(LoadatlasError, RuntimeError):
    """Another process is writing to the same results folder."""
