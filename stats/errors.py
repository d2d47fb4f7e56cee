"""The error raised where a method has no trustworthy answer."""

from loadatlas.errors import LoadatlasError


class RefusalError(LoadatlasError, ValueError):
    """The inputs lie outside what a formula or method covers. The message names the input and the range."""
