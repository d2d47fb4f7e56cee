"""The stage that works through ``[[checks]]``."""

from pathlib import Path

from loadatlas.outputs.tables.assessments.checks import DESIGN_CHECKS
from loadatlas.pipelines.base.toml_file import load_toml
from loadatlas.pipelines.checks.checking import check_members
from loadatlas.pipelines.checks.members import Member, members_of, uniquely_named
from loadatlas.pipelines.checks.sheets import section_of, warnings_of
from loadatlas.pipelines.project.settings.checks.tables import CheckFile, CheckKeys, CheckSettings
from loadatlas.pipelines.workspace.workspace import Workspace


def check_designs(workspace: Workspace) -> None:
    """References are looked up in this run, whatever ``run`` a check's own file names."""
    members = [member for settings in workspace.project.checks for member in _members(workspace, settings)]
    result = check_members(uniquely_named(members), workspace)
    workspace.add(DESIGN_CHECKS, result.table)
    workspace.add_section(section_of(result))
    for warning in warnings_of(result):
        workspace.warn(f"check {warning}")


def _members(workspace: Workspace, settings: CheckSettings) -> list[Member]:
    check: CheckKeys = load_toml(workspace.track(settings.path), CheckFile) if settings.path else settings
    if isinstance(check.members, Path):
        workspace.track(check.members)
    unnamed = settings.path.stem if settings.path else check.shared.get("kind", "member")
    return members_of(check, settings.path or workspace.project_file, settings.name or check.name or unnamed)
