"""Where a run reads its project and writes its results."""

from pathlib import Path


def locate(project_file: Path | str, out: Path | str | None) -> tuple[Path, Path]:
    """The project file and the results folder as absolute paths, which workers elsewhere can use."""
    project_file = Path(project_file).absolute()
    return project_file, project_file.parent / "results" if out is None else Path(out).absolute()
