import math

import pytest

from loadatlas.outputs.report.wording import capitalised, is_numeric, with_powers, with_subscripts
from loadatlas.wording import number


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.022783, "0.02278"),
        (14230.4, "14230"),
        (4_290_316.0, "4\u202f290\u202f000"),
        (math.nan, "–"),
        ("yes", "yes"),
    ],
)
def test_numbers_keep_four_digits_and_all_before_the_point(value, text):
    assert number(value) == text


@pytest.mark.parametrize(
    ("text", "markup"),
    [
        ("(V_cr/V_max)² < v_m²", "(V<sub>cr</sub>/V<sub>max</sub>)² &lt; v<sub>m</sub>²"),
        ("Δσ_C k_c,90", "Δσ<sub>C</sub> k<sub>c,90</sub>"),
        ("wall_mm and a_long_name", "wall_mm and a_long_name"),
        ("<b>_x", "&lt;b&gt;_x"),
    ],
)
def test_symbols_get_subscripts_but_keys_and_markup_stay_text(text, markup):
    assert with_subscripts(text) == markup


def test_only_numbers_and_gaps_count_as_numeric():
    assert all(map(is_numeric, ["-24.6", "1,032", "90 %", "1.2e-05", "–", ""]))
    assert not any(map(is_numeric, ["SIM001", "800 to 2200", "2011-03-04"]))


def test_powers_of_ten_are_set_as_such_but_names_are_left_alone():
    assert with_powers("< 1.62e-04") == "&lt; 1.62\u202f×\u202f10<sup>−4</sup>"
    assert with_powers("1e+10") == "1\u202f×\u202f10<sup>10</sup>"
    assert with_powers("pier 3e, A1e-05") == "pier 3e, A1e-05"


def test_words_get_a_capital_but_symbols_and_keys_keep_their_case():
    assert capitalised("service life") == "Service life"
    assert all(capitalised(text) == text for text in ("n, Hz", "σ, MPa", "tan φ", "dead_load_pa", ""))
