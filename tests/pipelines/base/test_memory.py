import gc
import weakref

import pytest

from loadatlas.pipelines.base.memory import loading


class Knot:
    def __init__(self):
        self.itself = self


def test_garbage_made_while_loading_is_still_collected_later_even_after_an_error():
    made = []

    def load():
        with loading():
            made.append(weakref.ref(Knot()))
            raise ImportError

    with pytest.raises(ImportError):
        load()
    assert gc.isenabled()
    gc.collect()
    assert made[0]() is None


@pytest.mark.parametrize(("manage", "undo"), [(gc.disable, gc.enable), (gc.freeze, gc.unfreeze)])
def test_a_caller_keeps_its_own_handling_of_the_collector(manage, undo):
    manage()
    try:
        before = gc.isenabled(), gc.get_freeze_count() > 0
        with loading():
            pass
        assert (gc.isenabled(), gc.get_freeze_count() > 0) == before
    finally:
        undo()
