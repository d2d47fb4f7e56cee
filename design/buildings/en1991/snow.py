"""Snow on roofs, EN 1991-1-3 sections 5.3 and 6.2."""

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
from loadatlas.design.loads.en1991.snow import roof_coefficient
from loadatlas.design.loads.lookup import within
from loadatlas.stats.errors import RefusalError

_CODE = "EN 1991-1-3"
_LEVEL_ROOF = 0.8
_SNOW_WEIGHT_N_M3 = 2000.0
_DRIFT_LENGTH = "l_s = min(max(2 h, 5), 15)"


def snow_patterns(shape: Shape, ground_pa: float, record: Record) -> list[SnowPattern]:
    """Every way in which snow lies on the roof, the even one first."""
    patterns = _vault(shape, record) if shape.roof == "vault" else _plane(shape, record)
    if ground_pa > 0:
        known = {"γ": _SNOW_WEIGHT_N_M3, "s_k": ground_pa}
        if shape.parapet_m:
            patterns += _parapets(shape, known, record)
        patterns += [_step(shape, step, known, record) for step in shape.steps]
    return patterns


def _plane(shape: Shape, record: Record) -> list[SnowPattern]:
    width, default = shape.width_m, float(roof_coefficient(shape.pitch))
    basis, table = "0.8 up to 30°, falling to 0 at 60°", f"{_CODE} Table 5.2"
    if (shape.parapet_m or shape.snow_fence) and default < _LEVEL_ROOF:
        default, basis, table = _LEVEL_ROOF, "the snow cannot slide off", unchecked(f"{_CODE} 5.3.2")
    mu = record.take("snow_even", "Shape coefficient of even snow", "μ_1", default, table, basis=basis)
    patterns = [SnowPattern("Even snow", table, level((0, width), (mu,)))]
    if shape.spans > 1:
        clause = f"{_CODE} 5.3.4"
        within(shape.pitch, 0, 60, name="the pitch of a valley's slopes in degrees", source=clause)
        equation, where = "μ_2 = min(0.8 + 0.8 α/30, 1.6)", {"α": shape.pitch}
        valley = record.sheet.derive("μ in the valleys", equation, "", clause, where=where)
        values = [mu, *(mu, valley) * (shape.spans - 1), mu, mu]
        strips = through(*((k * shape.span_m / 2, each) for k, each in enumerate(values)))
        patterns.append(SnowPattern("Drifts in the valleys", clause, strips))
    elif shape.roof == "gable":
        strips = level((0, width / 2, width), (mu / 2, mu))
        patterns += either_way("Uneven snow, heavier {side}", f"{_CODE} 5.3.3", strips, shape)
    return patterns


def _vault(shape: Shape, record: Record) -> list[SnowPattern]:
    if shape.spans > 1:
        raise RefusalError(f"{_CODE} has no rule for snow on several vaults side by side.")
    clause, span = f"{_CODE} 5.3.5", shape.span_m
    doubt = unchecked(clause)
    mu = record.take("snow_even", "Shape coefficient of even snow", "μ", _LEVEL_ROOF, doubt)
    steepest = record.take(
        "snow_vault_steepest_deg", "Steepest slope that holds snow", "α_s", 60, doubt, "°", within=(10, 90)
    )
    where = {"f": shape.roof_rise_m, "l": span}
    peak = record.sheet.derive(
        "μ of the greater drift", "μ_3 = min(0.2 + 10 f/l, 2)", "", clause, where=where
    )
    loaded = shape.vault_width_m(steepest)
    edge = (span - loaded) / 2
    strips = through(*((edge + k * loaded / 4, each) for k, each in enumerate((0, peak / 2, 0, peak, 0))))
    even = SnowPattern("Even snow", doubt, level((edge, span - edge), (mu,)))
    return [even, *either_way("Uneven snow, heavier {side}", doubt, strips, shape)]


def _parapets(shape: Shape, known: dict[str, float], record: Record) -> list[SnowPattern]:
    clause, where = f"{_CODE} 6.2", {**known, "h": shape.parapet_m}
    peak = record.sheet.derive("μ at the parapet", "μ_p = min(max(γ h/s_k, 0.8), 2)", "", clause, where=where)
    reach = record.sheet.derive("Length of the drift", _DRIFT_LENGTH, "m", clause, where=where)
    return parapet_drifts(shape, clause, peak, _LEVEL_ROOF, reach)


def _step(shape: Shape, step: Step, known: dict[str, float], record: Record) -> SnowPattern:
    sheet, clause = record.sheet, f"{_CODE} 5.3.6"
    if "upper_pitch_deg" not in step.model_fields_set:
        raise RefusalError(
            f"the {step.side} step needs upper_pitch_deg, as snow slides off a higher roof of over 15°. "
            "Give 0 for a flat one."
        )
    sheet.part = f"Drift at the {step.side} step"
    where = {
        **known,
        "b_1": step.upper_length_m,
        "b_2": shape.depth_m(step.side),
        "b_s": step.upper_slope_m or step.upper_length_m,
    }
    peaks, reaches = [], []
    for height in step.heights_m:
        sheet.step("Height of the step", height, "m", symbol="h")
        sheet.derive("μ before its limits", "μ_0 = (b_1 + b_2)/(2 h)", "", clause, where=where)
        equation = "μ_w = min(max(min(μ_0, γ h/s_k), 0.8), 4)"
        peak = sheet.derive("μ of wind-blown snow", equation, "", clause, where=where)
        reaches.append(sheet.derive("Length of the drift", _DRIFT_LENGTH, "m", clause))
        if step.upper_pitch_deg > 15:
            upper = {**where, "μ_u": float(roof_coefficient(step.upper_pitch_deg))}
            sheet.derive(
                "μ of snow sliding off the higher roof", "μ_s = μ_u b_s/l_s", "", clause, where=upper
            )
            peak = sheet.derive("μ at the wall", "μ_2 = μ_s + μ_w", "", clause)
        peaks.append(peak)
    return step_drift(shape, step.side, clause, max(peaks), _LEVEL_ROOF, max(reaches))
