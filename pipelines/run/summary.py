"""What a finished run tells its caller."""

from dataclasses import dataclass
from pathlib import Path

from loadatlas.pipelines.base.console import say, warn

_MOST_WARNINGS = 8


@dataclass(frozen=True)
class RunSummary:
    run_id: str
    folder: Path
    """The run's own folder, ``DIR/runs/<id>``."""
    held: tuple[str, ...]
    """Why the run waits for approval; empty when it became the latest."""
    warnings: tuple[str, ...]
    lines: tuple[str, ...]
    """The short summary that the command line prints."""
    lacks_map: bool = False
    """The project has ``[map]``, but no map could be drawn. The warnings say why."""
    lost: tuple[str, ...] = ()
    """The loads and maps of the published run that this one lacks, in words. Such a run is held."""
    findings: tuple[str, ...] = ()
    """What the checks of the network found. Each is part of a warning."""

    @property
    def failure(self) -> str:
        """Why the run counts as failed, though its tables are written; empty if it does not."""
        if self.lost:
            return f"the run is not published, and the latest stays. {' '.join(self.lost)}"
        if self.lacks_map:
            return "no map could be drawn; the warnings say why. The other tables are written."
        return ""


def print_summary(summary: RunSummary) -> None:
    # "No map is drawn" and its like say that a whole result is missing, and must not be cut off.
    # A finding says that the values themselves are in doubt, so it is shown besides.
    findings = [each for each in summary.warnings if any(found in each for found in summary.findings)]
    others = sorted(
        (each for each in summary.warnings if each not in findings),
        key=lambda each: not each.startswith("No "),
    )
    for message in (*others[:_MOST_WARNINGS], *findings):
        warn(message)
    if len(others) > _MOST_WARNINGS:
        warn(f"{len(others) - _MOST_WARNINGS} more warnings are in the report.")
    say("\n".join(summary.lines))
