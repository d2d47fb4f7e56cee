"""Drains, pipes and the frost cushion."""

import cmath

import pytest
from hypothesis import given
from hypothesis import strategies as st

from loadatlas.design.embankment.cushion import FrostCushion, cushion_damping
from loadatlas.design.embankment.drains.drying import drying_coefficient
from loadatlas.design.embankment.drains.inflow import chart_flow, reduced_flow
from loadatlas.design.embankment.drains.pipe import DrainPipe
from loadatlas.design.embankment.drains.trench import Drain
from loadatlas.stats.errors import RefusalError

SANDY_LOAM = {"particle_unit_weight_kn_m3": 26.1, "porosity": 0.36, "frost_depth_m": 1.6}
CUTTING = SANDY_LOAM | {
    "track": {"tracks": 1, "category": "I", "sleepers": "concrete"},
    "shoulder_level_m": 198.5, "groundwater_level_m": 198.0, "aquiclude_level_m": 177.0, "ballast_m": 0.5,
    "margin_m": 0.2, "pipe_crown_m": 0.3, "control_offset_m": 0.25, "molecular_moisture": 0.04,
    "capillary_share": 0.1, "capillary_rise_m": 0.3, "permeability_mps": 7e-6, "gradient": 0.02,
}  # fmt: skip
PIPES = {
    0.15: [(0.52, 9.12), (0.60, 10.53), (0.67, 11.77), (0.73, 12.89)],
    0.20: [(0.62, 19.62), (0.72, 22.65), (0.81, 25.33), (0.88, 27.74)],
    0.25: [(0.72, 35.55), (0.84, 41.05), (0.93, 45.89), (1.02, 50.27)],
    0.30: [(0.82, 57.78), (0.94, 66.71), (1.06, 74.59)],
}


def drain(drains, **change):
    return Drain(**CUTTING | change, drains=drains).calculate()


def test_two_drains():
    sheet = drain(2)
    steps = {
        "Dry unit weight": 16.704, "Drainable porosity": 0.2851, "Yield ratio": 0.792,
        "Drop in moisture, if saturated": 0.167, "Least head": 1.400, "From the axis to the trench": 3.9,
        "Rise of the drawdown curve": 0.078, "Depth of the trench": 1.378, "Floor factor": 3.759,
        "Inflow, outer wall": 1.253e-7, "Inflow, inner wall": 9.83e-8,
    }  # fmt: skip
    assert {name: sheet.value(name) for name in steps} == pytest.approx(steps, rel=0.003)
    # 7.39 has A interpolated in the table, 0.8413, where the integral is 0.8417.
    assert sheet.state("drying time").demand == pytest.approx(7.39, abs=0.01)


def test_one_drain():
    sheet = drain(1)
    steps = {"Rise of the drawdown curve": 0.2520, "Depth of the trench": 1.552, "Floor factor": 3.598}
    assert {name: sheet.value(name) for name in steps} == pytest.approx(steps, abs=5e-4)
    assert sheet.state("drying time").demand == pytest.approx(955, abs=0.5)


@pytest.mark.parametrize(("head_m", "days"), [(2.0, 176.6), (2.5, 56.4)])
def test_a_deeper_single_drain_dries_sooner(head_m, days):
    assert drain(1, depth_m=head_m - 0.1).state("drying time").demand == pytest.approx(days, abs=0.05)
    late = drain(1, allowed_days=days + 0.1)
    assert not late.passes
    assert late.value("Depth that would dry in time") == pytest.approx(head_m - 0.1, abs=0.01)


def test_a_shallow_aquiclude_gives_a_full_drain():
    sheet = drain(2, aquiclude_level_m=195.5)
    assert sheet.value("Depth of the trench") == pytest.approx(198.5 - 0.6 - 195.5 + 0.2)
    assert (sheet.value("Floor factor"), sheet.value("Inflow, outer floor")) == (1, 0)


@pytest.mark.parametrize(
    ("change", "governing", "passes"),
    [
        ({"molecular_moisture": 0.25}, "water left in the pores", False),
        ({"aquiclude_level_m": 197.2}, "drain depth", False),
        ({"depth_m": 1.0}, "drain depth", False),
        ({"groundwater_level_m": 195}, "groundwater below the frost", True),
    ],
)
def test_a_drain_that_cannot_work_or_is_not_needed_is_a_result(change, governing, passes):
    sheet = drain(2, **change)
    assert (sheet.governing.name, sheet.passes) == (governing, passes)


def test_drying_coefficients_match_the_printed_table():
    ratios = (0, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9)
    # The last two are printed as 0.497 and 0.357.
    printed = (0.862, 0.861, 0.857, 0.842, 0.817, 0.781, 0.734, 0.674, 0.597, 0.498, 0.359)
    assert [drying_coefficient(ratio) for ratio in ratios] == pytest.approx(printed, abs=6e-4)


def test_reduced_flow_at_alpha_0_9():
    assert [chart_flow(0.9, beta) for beta in (0, 1.5, 3)] == pytest.approx([0.486, 0.398, 0.269], abs=5e-4)


def test_the_printed_effective_depths_take_nearly_all_of_the_flow():
    alphas = (0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.92, 0.94, 0.96, 0.98)
    betas = (0.33, 0.43, 0.52, 0.65, 0.71, 0.80, 0.85, 0.90, 0.97, 1.09)
    shares = [
        chart_flow(alpha, beta) / chart_flow(alpha, 0) for alpha, beta in zip(alphas, betas, strict=True)
    ]
    assert 0.945 < min(shares) <= max(shares) < 0.985


def test_a_long_reach_adds_the_resistance_of_the_layer():
    assert reduced_flow(10, 2, 0.4) == pytest.approx(chart_flow(10 / 10.4, 5), rel=1e-3)
    assert reduced_flow(50, 0.001, 0.4) == pytest.approx(0.001 / 50, rel=1e-3)


@pytest.mark.parametrize("diameter_m", PIPES)
def test_pipe_capacities_match_the_printed_table(diameter_m):
    for gradient, (speed, flow) in zip((0.003, 0.004, 0.005, 0.006), PIPES[diameter_m], strict=False):
        sheet = DrainPipe(length_m=100, gradient=gradient, diameter_m=diameter_m).calculate()
        assert sheet["V"] == pytest.approx(speed, abs=0.005)
        assert 1e3 * sheet.state("pipe flow").capacity == pytest.approx(flow, rel=5e-4)


def test_the_smallest_pipe_is_chosen_and_narrows_upstream():
    manholes = {"gradient": 0.007, "manhole_drop_m": 0.15, "manhole_spacing_m": 75}
    sheet = DrainPipe(**manholes, length_m=400, through_flow_m3_s=0.012, inflow_m2_s=2e-5).calculate()
    assert sheet.value("Pipe diameter") == 0.25
    assert sheet.utilisation == pytest.approx(30 / 45.89, rel=1e-3)
    assert sheet.value("Upstream length one size smaller") == pytest.approx(
        (0.02533 / 1.5 - 0.012) / 2e-5, rel=2e-3
    )


def test_manholes_may_not_use_up_the_gradient():
    with pytest.raises(RefusalError, match="manhole_drop_m"):
        DrainPipe(length_m=100, gradient=0.002, manhole_drop_m=0.2, manhole_spacing_m=50).calculate()


def test_frost_cushion():
    soil = {"moisture": 0.14, "soil_conductivity_w_mk": 1.8, "soil_heat_capacity_j_kgk": 1200}
    sheet = FrostCushion(
        **SANDY_LOAM, **soil, cushion_conductivity_w_mk=0.82, cushion_diffusivity_m2_s=0.6e-6, thickness_m=0.5
    ).calculate()
    steps = {
        "Diffusivity of the soil": 7.727e-7,
        "Damping in the soil": 0.3583,
        "Thermal contrast": 1.934,
        "Frost depth with the cushion": 1.052,
    }
    assert {name: sheet.value(name) for name in steps} == pytest.approx(steps, rel=0.002)
    assert sheet.state("cushion thickness").demand == pytest.approx(0.800, abs=0.001)
    thick = FrostCushion(
        **SANDY_LOAM, **soil, cushion_conductivity_w_mk=0.82, cushion_diffusivity_m2_s=0.6e-6, thickness_m=3
    ).calculate()
    assert min(line.value for line in thick.lines) > 0
    assert sheet["b_2"] * 0.6e-6**0.5 == pytest.approx(315.6e-6, abs=1e-7)


@given(st.floats(0, 5), st.floats(0.05, 20))
def test_cushion_damping_is_that_of_a_heat_wave_through_two_layers(y, contrast):
    wave = (1 + 1j) * y
    assert cushion_damping(y, contrast) == pytest.approx(
        cmath.log(cmath.cosh(wave) + contrast * cmath.sinh(wave)).real, abs=1e-9
    )
