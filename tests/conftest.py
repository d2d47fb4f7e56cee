import json
import math
import os
import re
import statistics
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("seeded")

FOLDERS_WITH_ONE_RUN = ("maps", "report")


def pytest_make_parametrize_id(val, argname):
    """Bytes stay out of the names, which all workers must agree on: packed ones hold the time."""
    return argname if isinstance(val, bytes) else None


def pytest_configure():
    # The tests already fill the cores, so a run starts workers only if its test asks for them.
    os.environ.setdefault("LOKY_MAX_CPU_COUNT", "1")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "real_data" in item.fixturenames:
            item.add_marker("slow")
    long, flows = (
        {item.path for item in items if any(map(item.get_closest_marker, names))}
        for names in (("slow", "browser"), ("prefect",))
    )
    # Each group goes to one worker, so what its tests share is made once.
    for item in items:
        shared = item.path.parent if item.path.parent.name in FOLDERS_WITH_ONE_RUN else item.path
        group = "prefect" if item.path in flows else shared.relative_to(item.config.rootpath).as_posix()
        item.add_marker(pytest.mark.xdist_group(group))
    # Quick files go last, so that the workers end together. Prefect's server is busy once it has started.
    items.sort(key=lambda item: 1 if item.path in flows else 0 if item.path in long else 2)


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


def _printed_value(text):
    """What a pocket calculator gives for the numbers of a sheet. It shares no code with the sheets."""
    plain = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
    text = re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda m: f"**({m[0].translate(plain)})", text.replace("Φ⁻¹", "ndtri"))
    for sign, python in {"−": "-", "×": "*", "^": "**", "√": "sqrt", "π": "pi", "°": "", "Φ": "ndtr"}.items():
        text = text.replace(sign, python)
    normal = statistics.NormalDist()
    keys = {name: getattr(math, name) for name in ("sqrt", "exp", "ceil", "pi")} | {
        "ln": math.log, "lg": math.log10, "abs": abs, "min": min, "max": max,
        "ndtr": lambda x: math.erfc(-x / 2**0.5) / 2, "ndtri": normal.inv_cdf,
        "atan": lambda x: math.degrees(math.atan(x)),
        **{name: lambda x, name=name: getattr(math, name)(math.radians(x)) for name in ("sin", "cos", "tan")},
    }  # fmt: skip
    return eval(text, {"__builtins__": {}}, keys)


@pytest.fixture(scope="session")
def assert_follows():
    """Assert that the printed numbers of a ``Calculation`` give its results. Returns how many there are."""

    def check(sheet):
        pairs = [(line.numbers, line.value) for line in sheet.lines if line.numbers]
        for state in sheet.limit_states:
            sides = filter(None, state.numbers.split(" ≤ "))
            pairs += zip(sides, (state.demand, state.capacity), strict=False)
        for numbers, value in pairs:
            assert _printed_value(numbers) == pytest.approx(value, rel=1e-3, abs=1e-15), numbers
        return len(pairs)

    return check
