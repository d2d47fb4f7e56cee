"""Noting which settings a stage reads, so that a change to any other leaves its results standing."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, cast

if TYPE_CHECKING:
    from loadatlas.pipelines.project.model import Project

_PRESENCE = "has "


class _Watched:
    """Stands in for the project. Whatever takes the project as a whole counts as reading all of it."""

    def __init__(self, project: Project, read: set[str]) -> None:
        self._project, self._read, self._keys = project, read, type(project).model_fields

    def __getattr__(self, name: str) -> Any:
        self._read.update([name] if name in self._keys else self._keys)
        return getattr(self._project, name)

    def __reduce_ex__(self, protocol: Any) -> Any:
        self._read.update(self._keys)
        return cast, ("Project", self._project)


def watched(project: Project, read: set[str]) -> Project:
    """The project, such that each top-level key that is looked at is added to ``read``."""
    return cast("Project", _Watched(project, read))


def is_set(project: Project, key: str) -> bool:
    """Whether the project has a table. A stage that asks only this does not depend on the table's content."""
    seen: object = project
    if isinstance(seen, _Watched):
        seen._read.add(_PRESENCE + key)
        project = seen._project
    return bool(getattr(project, key))


def setting(project: Project, name: str) -> object:
    """What a stage saw of the project under a name that it left in ``read``."""
    if name.startswith(_PRESENCE):
        return is_set(project, name.removeprefix(_PRESENCE))
    # Stating a default can mean something: a tower's `sides = 8` makes it a polygon.
    return project.model_dump(include={name}), project.model_dump(include={name}, exclude_unset=True)
