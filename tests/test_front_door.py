import subprocess
import sys
from importlib.metadata import version

import pytest

import loadatlas
from loadatlas import pipelines


@pytest.mark.slow
def test_every_listed_name_exists():
    assert [name for name in loadatlas.__all__ if not hasattr(loadatlas, name)] == []


@pytest.mark.slow
def test_the_names_of_pipelines_are_the_same_objects():
    assert all(getattr(pipelines, name) is getattr(loadatlas, name) for name in pipelines.__all__)


def test_the_reference_page_has_every_name(repository):
    page = (repository / "docs" / "python.md").read_text(encoding="utf-8")
    assert [name for name in loadatlas.__all__ if name not in page] == []


def test_the_version_is_that_of_the_distribution():
    assert loadatlas.__version__ == version("loadatlas")


def test_importing_loads_no_library():
    code = "import sys, loadatlas; print({'numpy', 'pandas', 'pydantic', 'typer'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_a_misspelt_name_is_an_attribute_error():
    with pytest.raises(AttributeError, match="run_projects"):
        _ = loadatlas.run_projects


@pytest.mark.parametrize(
    ("name", "standard"),
    [
        ("InputError", ValueError),
        ("RefusalError", ValueError),
        ("StoreError", ValueError),
        ("BusyError", RuntimeError),
        ("RunError", RuntimeError),
    ],
)
def test_an_error_has_the_shared_base_and_a_standard_one(name, standard):
    assert {loadatlas.LoadatlasError, standard} <= set(getattr(loadatlas, name).__mro__)
