import runpy
from pathlib import Path

import pytest

HERE = Path(__file__).parent


@pytest.fixture(scope="module")
def today():
    return runpy.run_path(str(HERE / "interface.py"))["facts"]()


@pytest.fixture(params=sorted(HERE.glob("*.txt")), ids=lambda path: path.stem)
def released(request):
    return set(request.param.read_text(encoding="utf-8").splitlines())


def test_every_released_name_flag_key_column_and_route_is_still_there(released, today):
    assert sorted(fact for fact in released - today if not fact.startswith("needs ")) == []


def test_no_released_function_needs_an_argument_that_it_did_not(released, today):
    needs = [fact for fact in today - released if fact.startswith("needs ")]
    assert sorted(fact for fact in needs if f"name {fact.split()[1]}" in released) == []
