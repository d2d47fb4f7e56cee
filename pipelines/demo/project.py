"""The demo: a complete project, written out so that it can be read, changed and run again."""

import shutil
from pathlib import Path

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.simulated.network import write_network
from loadatlas.datasets.worked import worked_path
from loadatlas.outputs.store.writing import writing_to

_WORKED = ("mariupol_snow", "roof_pits", "steel_yield", "towers")


def write_demo(folder: Path) -> Path:
    text = Path(__file__).with_name("demo.toml").read_text(encoding="utf-8")
    project_file, inputs = folder / "demo.toml", folder / "inputs"
    if project_file.exists() and project_file.read_text(encoding="utf-8", errors="replace") != text:
        remedy = (
            f'To run it, use "loadatlas run {project_file} --out {folder}"; for a new demo, another --out.'
        )
        raise InputError.at(project_file, f"it differs from the demo's own, and is left as it is. {remedy}")
    if (inputs.exists() or (folder / "latest").exists()) and not project_file.exists():
        raise InputError.at(folder, "it holds another project. Choose another folder with --out.")
    with writing_to(folder):
        project_file.write_text(text, encoding="utf-8")
        write_network(inputs)
        for name in _WORKED:
            shutil.copyfile(worked_path(name), inputs / f"{name}.csv")
    return project_file
