"""The base of loadatlas's errors. Every folder may import it."""


class LoadatlasError(Exception):
    """A failure whose message is ready to show: it gives the place, the cause and the remedy."""
