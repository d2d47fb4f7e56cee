import base64

import numpy as np
import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

from loadatlas.outputs.report.packing import as_shown, pack
from loadatlas.wording import number


def unpacked(values):
    column = pack(pd.DataFrame({"x": values}))["columns"]["x"]
    stored = np.resize(np.frombuffer(base64.b64decode(column["data"]), f"<{column['type']}"), len(values))
    return [column["labels"][k] for k in stored] if "labels" in column else stored.astype(float).tolist()


@given(st.lists(st.floats(-1e9, 1e9).filter(lambda x: abs(x) > 1e-12), min_size=1, max_size=20))
def test_packing_never_changes_a_number_as_it_is_shown(values):
    values = np.array(values) * (1 + np.pi * 1e-9)  # Off the exact ties, which may round either way.
    assert [number(each) for each in unpacked(as_shown(values))] == [number(each) for each in values]


@given(st.lists(st.text(max_size=5, alphabet="ab<ї ") | st.none(), min_size=1, max_size=20))
def test_text_survives_packing(texts):
    assert unpacked(pd.Series(texts, dtype="str")) == [each or "" for each in texts]


def test_gaps_times_and_flags_are_kept():
    assert str(unpacked(pd.array([1, None], dtype="Int64"))) == "[1.0, nan]"
    assert unpacked([True, False]) == [1, 0]
    times = pd.to_datetime(["2011-03-04 00:00", "2011-03-04 06:30"])
    assert unpacked(times) == ["2011-03-04", "2011-03-04 06:30:00"]
