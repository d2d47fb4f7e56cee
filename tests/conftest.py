import json
import os
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "real_data" in item.fixturenames:
            item.add_marker("slow")


@pytest.fixture(scope="session")
def real_data():
    """The folder of real records, which belong to their publishers and are not part of the project."""
    folder = os.environ.get("LOADATLAS_REAL_DATA")
    if not folder:
        pytest.skip("LOADATLAS_REAL_DATA is not set, so there are no real records to test on")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def repository():
    return Path(__file__).parent.parent


@dataclass
class Outcome:
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def cli(capsys):
    """Run the command line in this process: ``cli("fit", path, "--json").json``."""
    from loadatlas.pipelines.cli.app import main

    def run(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Outcome(stop.value.code or 0, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def run_toml():
    """Write a project file into a folder, run it without Prefect and open the run."""

    def run(folder, text):
        from loadatlas.outputs.store.reading import open_run
        from loadatlas.pipelines.entry.project import run_project

        (folder / "project.toml").write_text(text, encoding="utf-8")
        return open_run(run_project(folder / "project.toml", direct=True).folder)

    return run
