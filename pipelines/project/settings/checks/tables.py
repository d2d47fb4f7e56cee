"""``[[checks]]`` of the project file, and the file of ``loadatlas check``."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import ConfigDict, Discriminator, Field, Tag, ValidationError, model_validator
from pydantic_core import InitErrorDetails

from loadatlas.pipelines.base.options import TableKeys
from loadatlas.pipelines.base.settings import InputFile, RelativePath, Settings
from loadatlas.pipelines.project.settings.checks.keys import Keys, problem, problems
from loadatlas.pipelines.project.settings.references import Label

Members = Annotated[
    Annotated[InputFile, Tag("a file")] | Annotated[list[dict[str, Any]], Field(min_length=1), Tag("tables")],
    Discriminator(lambda given: "tables" if isinstance(given, list) else "a file"),
]


def merged(shared: Keys, own: Keys) -> dict[str, Any]:
    """A member's own keys over the shared ones, table by table."""
    both = {**shared, **own}
    for key in shared.keys() & own.keys():
        if isinstance(shared[key], Mapping) and isinstance(own[key], Mapping):
            both[key] = merged(shared[key], own[key])
    return both


class KindKeys(Settings):
    """The keys of one member. Which there are depends on its ``kind``."""

    model_config = ConfigDict(extra="allow")

    @property
    def shared(self) -> dict[str, Any]:
        return dict(self.model_extra or {})

    @model_validator(mode="after")
    def _suits_its_kind(self) -> Self:
        if found := self._problems():
            raise ValidationError.from_exception_data(type(self).__name__, found)
        return self

    def _problems(self) -> list[InitErrorDetails]:
        return problems(self.shared)


class CheckKeys(TableKeys, KindKeys):
    """One check, or several members that share the keys given here."""

    model_config = ConfigDict(extra="allow")

    name: Label | None = None
    members: Members | None = None

    def _problems(self) -> list[InitErrorDetails]:
        if "checks" in self.shared:
            remedy = 'Here, several checks are [[members]]; a project file goes to "loadatlas run".'
            return [problem(("checks",), f"this is a table of a project file. {remedy}")]
        if self.members is None:
            return super()._problems()
        if not isinstance(self.members, list):
            return []
        return [
            _in_member(each, position, own, self.shared)
            for position, own in enumerate(self.members)
            for each in problems(merged(self.shared, own))
        ]


def _in_member(found: InitErrorDetails, position: int, own: Keys, shared: Keys) -> InitErrorDetails:
    at = found.get("loc", ())
    is_shared = bool(at) and at[0] in shared and at[0] not in own
    return found if is_shared else {**found, "loc": ("members", position, *at)}


class CheckFile(CheckKeys):
    run: RelativePath | None = None
    """The results folder in which references are looked up."""


class CheckSettings(CheckKeys):
    """``[[checks]]``: the keys of a check, or the ``path`` of a file that holds them."""

    path: InputFile | None = None

    def _problems(self) -> list[InitErrorDetails]:
        if self.path is None:
            return super()._problems()
        others = self.model_fields_set - {"path", "name"}
        return [
            problem((key,), "with path, the keys stand in that file. Move it there.")
            for key in sorted(others)
        ]
