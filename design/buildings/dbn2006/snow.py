"""Snow on roofs, section 8 and Annex Ж. The variants of a scheme are alternatives and never add."""

import numpy as np

from loadatlas.design.buildings.patterns import (
    SnowPattern,
    either_way,
    level,
    parapet_drifts,
    step_drift,
    through,
)
from loadatlas.design.buildings.record import Record, unchecked
from loadatlas.design.buildings.shape import Shape, Step
from loadatlas.design.loads.dbn2006.snow import roof_coefficient
from loadatlas.design.phrases import fixed, phrase

_LENGTH = (0.1, 100.0)
_CASES = {
    "uneven": "Uneven snow",
    "walkway": "Snow held by the ridge walkway",
    "valley": "Drifts in the valleys",
}
_ENDS = (("from", "{case}: from a pitch of", "α_1"), ("to", "{case}: up to a pitch of", "α_2"))


def _scheme(number: int) -> str:
    return f"DBN V.1.2-2 Annex Ж, scheme {number}"


def snow_patterns(shape: Shape, ground_pa: float, record: Record) -> list[SnowPattern]:
    """Every way in which snow lies on the roof, the even one first."""
    if shape.spans > 1:
        patterns = _vaults(shape, record) if shape.roof == "vault" else _gables(shape, record)
    else:
        patterns = _vault(shape, record) if shape.roof == "vault" else _plane(shape, record)
        if shape.partial_snow:
            (even,), middle = patterns[0].strips, shape.width_m / 2
            half = level((middle, even.end_m), (even.start,))
            patterns += either_way("Snow only {side}", "DBN V.1.2-2 8.7", half, shape)
    if ground_pa > 0:
        patterns += _parapets(shape, ground_pa, record)
        for step in shape.steps:
            patterns += _step(shape, step, ground_pa, record)
    return patterns


def _is_pitch_for(case: str, range_deg: tuple[float, ...], shape: Shape, record: Record, clause: str) -> bool:
    """Whether the roof has this case. The range stands on the sheet even if it leaves the case out."""
    ends = [
        record.take(
            f"snow_{case}_{end}_deg",
            phrase(quantity, case=fixed(_CASES[case])),
            symbol,
            default,
            clause,
            "°",
            within=(0, 90),
        )
        for (end, quantity, symbol), default in zip(_ENDS, range_deg, strict=False)
    ]
    return ends[0] <= shape.pitch <= (*ends, 90)[1]


def _least_rise(case: str, default: float, record: Record, clause: str) -> float:
    quantity = phrase("{case}: from a rise over the span of", case=fixed(_CASES[case]))
    return record.take(f"snow_{case}_from_rise", quantity, "k_f", default, clause, within=(0, 1))


def _least_obstacle_m(ground_pa: float, record: Record, clause: str) -> float:
    quantity, basis = "Least height that gathers a drift", "S0/2, with S0 in kPa"
    return record.take("snow_drift_from_m", quantity, "h_min", ground_pa / 2000, clause, "m", basis=basis)


def _plane(shape: Shape, record: Record) -> list[SnowPattern]:
    width, clause, doubt = shape.width_m, _scheme(1), unchecked(_scheme(1))
    default = float(roof_coefficient(shape.pitch))
    basis = "1 up to 25°, falling to 0 at 60°"
    mu = record.take("snow_even", "Shape coefficient of even snow", "μ", default, clause, basis=basis)
    patterns = [SnowPattern("Even snow", clause, level((0, width), (mu,)))]
    if shape.roof == "gable" and _is_pitch_for("uneven", (20, 30), shape, record, doubt):
        light = record.take("snow_windward", "Share of μ on the windward slope", "k_w", 0.75, doubt)
        heavy = record.take("snow_leeward", "Share of μ on the leeward slope", "k_l", 1.25, doubt)
        strips = level((0, width / 2, width), (light * mu, heavy * mu))
        patterns += either_way("Uneven snow, heavier {side}", doubt, strips, shape)
    if shape.ridge_walkway and _is_pitch_for("walkway", (10, 30), shape, record, doubt):
        middle = record.take("snow_walkway", "Share of μ on the middle half", "k_m", 1.4, doubt)
        outer = record.take("snow_walkway_edge", "Share of μ on the outer quarters", "k_o", 0.6, doubt)
        strips = level((0, width / 4, 3 * width / 4, width), (outer * mu, middle * mu, outer * mu))
        patterns.append(SnowPattern("Snow held by the ridge walkway", doubt, strips))
    return patterns


def _vault(shape: Shape, record: Record) -> list[SnowPattern]:
    doubt, span, ratio = unchecked(_scheme(2)), shape.span_m, shape.roof_rise_m / shape.span_m
    record.take("snow_vault_least", "Least μ of a vault", "μ_min", 0.4, doubt)
    record.take("snow_vault_most", "Greatest μ of even snow on a vault", "μ_max", 1.0, doubt)
    where = {"l": span, "f": shape.roof_rise_m}
    equation = "μ = min(max(l/(8 f), μ_min), μ_max)"
    mu = record.sheet.derive("Shape coefficient of even snow", equation, "", _scheme(2), where=where)
    steepest = record.take(
        "snow_vault_steepest_deg", "Steepest slope that holds snow", "α_s", 50, doubt, "°", within=(10, 90)
    )
    edge = (span - shape.vault_width_m(steepest)) / 2
    patterns = [SnowPattern("Even snow", doubt, level((edge, span - edge), (mu,)))]
    if ratio >= _least_rise("uneven", 1 / 8, record, doubt) - 1e-9:
        default = float(np.interp(ratio, (1 / 8, 1 / 6, 1 / 5), (1.6, 2.0, 2.2)))
        basis = phrase("f/l = {ratio:.3f}", ratio=ratio)
        heavy = record.take("snow_vault_heavy", "μ at the heavier edge", "μ_2", default, doubt, basis=basis)
        light = record.take("snow_vault_light", "μ at the lighter edge", "μ_3", heavy / 2, doubt)
        strips = through((edge, light), (span / 2, 0), (span - edge, heavy))
        patterns += either_way("Uneven snow, heavier {side}", doubt, strips, shape)
    return patterns


def _even(shape: Shape, record: Record, clause: str) -> SnowPattern:
    mu = record.take("snow_even", "Shape coefficient of even snow", "μ", 1.0, clause)
    return SnowPattern("Even snow", clause, level((0, shape.width_m), (mu,)))


def _gables(shape: Shape, record: Record) -> list[SnowPattern]:
    doubt, span = unchecked(_scheme(5)), shape.span_m
    patterns = [_even(shape, record, doubt)]
    if _is_pitch_for("valley", (15,), shape, record, doubt):
        valley = record.take("snow_valley", "μ in the valleys", "μ_v", 1.4, doubt)
        rest = record.take("snow_beside_valley", "μ away from the valleys", "μ_r", 0.6, doubt)
        quantity, usual = (
            "Length of the drift on each side of a valley",
            span / (2 if shape.spans == 2 else 4),
        )
        reach = record.take("snow_valley_length_m", quantity, "b", usual, doubt, "m", within=(0, span / 2))
        edges = [k * span + offset for k in range(1, shape.spans) for offset in (-reach, reach)]
        strips = level((0, *edges, shape.width_m), (rest, *(valley, rest) * (shape.spans - 1)))
        patterns.append(SnowPattern("Drifts in the valleys", doubt, strips))
    return patterns


def _vaults(shape: Shape, record: Record) -> list[SnowPattern]:
    doubt, span = unchecked(_scheme(6)), shape.span_m
    patterns = [_even(shape, record, doubt)]
    if shape.roof_rise_m / span > _least_rise("valley", 0.1, record, doubt):
        valley = record.take("snow_valley", "μ in the valleys", "μ_v", 2.0, doubt)
        eaves = record.take("snow_outer_eaves", "μ at the outer eaves", "μ_r", 1.0, doubt)
        values = [eaves, *(0.0, valley) * (shape.spans - 1), 0.0, eaves]
        strips = through(*((k * span / 2, mu) for k, mu in enumerate(values)))
        patterns.append(SnowPattern("Drifts in the valleys", doubt, strips))
    return patterns


def _parapets(shape: Shape, ground_pa: float, record: Record) -> list[SnowPattern]:
    height, doubt = shape.parapet_m, unchecked(_scheme(10))
    if not height:
        return []
    if height <= _least_obstacle_m(ground_pa, record, doubt):
        record.sheet.remark("Drift at the parapet", "none, as it is too low", doubt)
        return []
    record.take("snow_parapet_most", "Greatest μ at a parapet", "μ_max", 3.0, doubt, within=(1, 10))
    where = {"h_p": height, "S0": ground_pa}
    equation = "μ_p = min(2 h_p/(S0/1000), μ_max)"
    peak = record.sheet.derive("μ at the parapet", equation, "", doubt, where=where)
    reach = record.take(
        "snow_parapet_length_m",
        "Length of the drift",
        "b",
        2 * height,
        doubt,
        "m",
        basis="2 h",
        within=_LENGTH,
    )
    return parapet_drifts(shape, doubt, peak, 1.0, reach)


def _step(shape: Shape, step: Step, ground_pa: float, record: Record) -> list[SnowPattern]:
    sheet, doubt = record.sheet, unchecked(_scheme(8))
    sheet.part = f"Drift at the {step.side} step"
    least = _least_obstacle_m(ground_pa, record, doubt)
    heights = [height for height in step.heights_m if height >= least]
    if not heights:
        sheet.remark("Drift at the step", "none, as it is too low", doubt)
        return []
    is_shallow = shape.roof_rise_m / shape.span_m <= 1 / 8 if shape.roof == "vault" else shape.pitch <= 20
    upper, lower = (0.5 if shallow else 0.3 for shallow in (step.upper_pitch_deg <= 20, is_shallow))
    key, share = f"snow_{step.side}_step", (0.0, 0.5)
    record.take(f"{key}_upper", "Share of snow blown off the higher roof", "m_1", upper, doubt, within=share)
    record.take(f"{key}_lower", "Share of snow blown along this roof", "m_2", lower, doubt, within=share)
    record.take("snow_step_most", "Greatest μ at a step", "μ_max", 4.0, doubt, within=(1, 10))
    record.take("snow_step_longest_m", "Longest drift", "b_max", 15.0, doubt, "m", within=_LENGTH)
    peaks, reaches = [], []
    for height in heights:
        sheet.step("Height of the step", height, "m", symbol="h")
        where = {"l_1": step.upper_length_m, "l_2": shape.depth_m(step.side), "S0": ground_pa}
        free = sheet.derive("μ before its limits", "μ_0 = 1 + (m_1 l_1 + m_2 l_2)/h", "", doubt, where=where)
        full = sheet.derive("μ that fills the step", "μ_h = 2 h/(S0/1000)", "", doubt, where=where)
        peaks.append(sheet.derive("μ at the wall", "μ_s = min(μ_0, μ_h, μ_max)", "", doubt))
        equation = "b = min(2 h, b_max)"
        if free > full and full - 1 + 2 * sheet["m_2"] > 0:
            record.take("snow_step_longest_heights", "Longest drift, in heights of the step", "k_b", 5, doubt)
            equation = "b = min(2 h (μ_0 − 1 + 2 m_2)/(μ_h − 1 + 2 m_2), k_b h, b_max)"
        reaches.append(sheet.derive("Length of the drift", equation, "m", doubt))
    rest = sheet.derive("μ beyond the drift", "μ_r = 1 − 2 m_2", "", doubt)
    return [step_drift(shape, step.side, doubt, max(peaks), rest, max(reaches))]
