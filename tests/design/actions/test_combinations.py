from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from loadatlas.design.actions.combinations import Action, dbn_combinations, en1990_combinations, envelope
from loadatlas.stats.errors import RefusalError

DEAD = Action("dead", "permanent", {"M": 10, "N": 100}, 1.1)
SNOW = Action("snow", "short", {"M": 20, "N": 50}, 1.0, psi=(0.5, 0.2, 0.0))
STORE = Action("store", "long", {"M": 5, "N": 30}, 1.2, psi=(1.0, 0.9, 0.8))
LEFT = Action("left", "short", {"M": 40}, 1.0, psi=(0.6, 0.2, 0.0), group="wind")
RIGHT = replace(LEFT, name="right", effects={"M": -40})
BLAST = Action("blast", "accidental", {"M": 200})


def largest(combinations, effect="M"):
    return envelope(combinations)[f"max {effect}"].effects[effect]


def test_dbn_ranks_long_and_short_loads_apart():
    assert largest(dbn_combinations([DEAD, SNOW])) == pytest.approx(11 + 20)
    assert largest(dbn_combinations([DEAD, SNOW, STORE, LEFT])) == pytest.approx(11 + 40 + 0.9 * 20 + 6)


def test_dbn_moments_in_the_column_of_a_crane_hall():
    moments = {"snow": 25, "crane": 70, "wind": 40}
    cases = [Action(name, "short", {"M": moment}, 1.0) for name, moment in moments.items()]
    assert largest(dbn_combinations([Action("weight", "permanent", {"M": 12}, 1.0), *cases])) == 135.5


@given(st.lists(st.tuples(st.sampled_from(["long", "short"]), st.floats(-100, 100)), min_size=1, max_size=5))
def test_the_dbn_envelope_is_the_sum_by_rank(loads):
    actions = [Action(str(k), kind, {"M": m}, 1.0) for k, (kind, m) in enumerate(loads)]
    expected = 0
    for kind, factors in (("long", [1] + [0.95] * 4), ("short", [1, 0.9, 0.7, 0.7, 0.7])):
        ranked = sorted((m for own, m in loads if own == kind and m > 0), reverse=True)
        expected += sum(m * factor for m, factor in zip(ranked, factors, strict=False))
    assert largest(dbn_combinations(actions)) == pytest.approx(expected, abs=1e-6)


def test_dbn_accidental_combination_keeps_the_basic_factors():
    assert largest(dbn_combinations([DEAD, SNOW, STORE, BLAST])) == pytest.approx(211 + 20 + 6)


def test_the_rule_before_amendment_2_is_kept_by_name():
    old = "before-amendment-2"
    assert largest(dbn_combinations([DEAD, SNOW], old)) == pytest.approx(11 + 20)
    assert largest(dbn_combinations([DEAD, SNOW, STORE, LEFT], old)) == pytest.approx(11 + 0.9 * 60 + 5.7)
    assert largest(dbn_combinations([DEAD, SNOW, STORE, BLAST], old)) == pytest.approx(211 + 16 + 5.7)
    with pytest.raises(RefusalError, match="amendment-2"):
        dbn_combinations([DEAD], "2006")


def test_a_dead_load_that_relieves_takes_the_lower_factor():
    found = envelope(dbn_combinations([DEAD, SNOW, LEFT, RIGHT]))["min M"]
    assert found.factors == {"dead": 0.9, "right": 1.0}
    assert found.effects == pytest.approx({"M": -31, "N": 90})


def test_the_largest_axial_force_comes_with_both_of_its_moments():
    moment_free = replace(SNOW, effects={"N": 50})
    found = envelope(en1990_combinations([DEAD, moment_free, LEFT, RIGHT]))
    assert found["max N"].effects == pytest.approx({"N": 160, "M": 11 + 24})
    assert found["max N, min M"].effects == pytest.approx({"N": 160, "M": 11 - 24})


def test_opposite_winds_and_a_lone_side_force_never_occur():
    wheels = Action("wheels", "short", {"M": -5, "N": 300}, 1.1)
    side = Action("side", "short", {"M": 30}, 1.1, needs="wheels")
    cases = [set(each.factors) for each in dbn_combinations([DEAD, LEFT, RIGHT, wheels, side])]
    assert not any({"left", "right"} <= each or ("side" in each and "wheels" not in each) for each in cases)
    assert largest(dbn_combinations([DEAD, wheels, side])) == pytest.approx(11 + 1.1 * 25)


def test_en1990_lets_each_load_lead():
    actions = [replace(each, factor=None) for each in (DEAD, SNOW, LEFT)]
    assert largest(en1990_combinations(actions)) == pytest.approx(13.5 + 1.5 * 40 + 1.5 * 0.5 * 20)
    assert largest(en1990_combinations(actions), "N") == pytest.approx(135 + 75)


def test_en1990_accidental_combination():
    assert largest(en1990_combinations([DEAD, SNOW, STORE, BLAST])) == pytest.approx(210 + 0.2 * 20 + 0.8 * 5)


@given(st.lists(st.floats(-100, 100), min_size=1, max_size=5))
def test_the_en1990_envelope_takes_every_adverse_load_and_no_other(moments):
    actions = [Action(str(k), "short", {"M": m}, psi=(0.7,)) for k, m in enumerate(moments)]
    adverse = [max(m, 0) for m in moments]
    assert largest(en1990_combinations(actions)) == pytest.approx(
        1.5 * (0.7 * sum(adverse) + 0.3 * max(adverse)), abs=1e-6
    )


@pytest.mark.parametrize(
    ("rule", "action", "reason"),
    [
        (dbn_combinations, replace(SNOW, factor=None), "Give a factor"),
        (en1990_combinations, replace(SNOW, psi=()), "ψ_0"),
        (dbn_combinations, replace(SNOW, needs="crane"), 'needs "crane"'),
        (dbn_combinations, replace(SNOW, kind="variable"), "not one of"),
        (dbn_combinations, DEAD, "name of its own"),
    ],
)
def test_incomplete_load_cases_are_refused(rule, action, reason):
    with pytest.raises(RefusalError, match=reason):
        rule([DEAD, action])
