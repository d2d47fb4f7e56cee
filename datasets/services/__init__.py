"""Weather services' exports that are plain tables, described as data: their names, units and codes."""

from collections.abc import Sequence
from functools import cache, lru_cache

from loadatlas.datasets.services.description import Service, words


@cache
def services() -> tuple[Service, ...]:
    from loadatlas.datasets.services import america, asia_pacific, central_europe, isles, modelled, nordic

    modules = (america, asia_pacific, central_europe, isles, nordic, modelled)
    return tuple(service for module in modules for service in module.SERVICES)


@lru_cache(maxsize=512)
def service_with(names: Sequence[str], preamble: str = "") -> Service | None:
    """The service whose header this is. ``preamble`` is the text above it."""
    spelled = [words(name) for name in names[:500]]
    return next((each for each in services() if each.is_shown_by(spelled, preamble)), None)
