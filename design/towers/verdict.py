"""The verdict on a tower, in words."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from loadatlas.design.codes import FATIGUE_CODES
from loadatlas.design.phrases import fixed, joined, phrase
from loadatlas.design.towers.assessment import HIGHEST_DECREMENT, Assessment
from loadatlas.design.towers.fatigue.damage import Damage
from loadatlas.design.towers.limits.settling import FATIGUE
from loadatlas.design.towers.shedding import WIDE_DISAGREEMENT

STANDARD_TITLES = {name: code.title for name, code in FATIGUE_CODES.items()}


@dataclass(frozen=True)
class Verdict:
    text: str
    passes: bool | None
    curing_decrement: float
    """NaN unless the tower fails and damping can cure it."""
    approaches_disagree: bool | None


def judge(assessment: Assessment) -> Verdict:
    passes, sentences = assessment.passes, [*_findings(assessment), *_other_standard(assessment)]
    cure = math.nan
    if passes is False:
        cure = assessment.curing_decrement()
        template = "A logarithmic decrement of {cure:g} cures it; it has {own:g}."
        if math.isnan(cure):
            template = "No damping up to a logarithmic decrement of {most:g} cures it; strengthen it."
        sentences.append(
            phrase(template, cure=cure, own=assessment.tower.log_decrement, most=HIGHEST_DECREMENT)
        )
    sentences += assessment.limits.reservations

    first = assessment.response.modes[0].shedding
    one, two = first.correlated.amplitude_m, first.spectral_amplitude_m
    disagree = None if math.isnan(one) else max(one, two) > WIDE_DISAGREEMENT * min(one, two)
    if disagree:
        sentences += _warning(assessment, one, two)
    return Verdict(joined(sentences), passes, cure, disagree)


def life_in_words(years: float) -> str:
    if years > 1000:
        return fixed("over 1,000 years")
    if years >= 1:
        return phrase("{years:,.0f} years" if years >= 10 else "{years:.1f} years", years=years)
    return phrase("{days:.0f} days", days=365.25 * years) if 365.25 * years >= 2 else fixed("a day or less")


def _findings(assessment: Assessment) -> Iterator[str]:
    governing, passes, life = assessment.governing, assessment.passes, assessment.tower.service_life_years
    states = [state for state in assessment.limits.limit_states if not state.name.startswith(FATIGUE)]
    compared = sorted(
        (state for state in states if state.capacity), key=lambda state: -(state.utilisation or 0)
    )
    if failed := [state for state in compared if not state.passes]:
        yield phrase("Fails: utilisation {states}.", states=joined((state.share for state in failed), "; "))
    elif passes:
        worst = next(state for state in compared if not state.is_rule)
        yield phrase("Passes: utilisation {states}.", states=worst.share)
    elif passes is None:
        yield "No verdict."
    if governing is None:
        yield _resonance(assessment)
        return
    if governing.total > 1:
        yield phrase("Fails in fatigue within {life:g} years of service.", life=life)
    elif passes:
        yield phrase("Passes in fatigue for {life:g} years of service.", life=life)
    template = "The governing detail, {detail} ({standard}, {category}), {life}"
    if 0 < governing.total < math.inf:
        by_gusts = governing.gust_damage > governing.vortex_damage
        template += ", worn mainly by along-wind gusts" if by_gusts else ", worn mainly by vortex shedding"
    own = {"detail": governing.detail, "category": governing.category, "life": _life(governing)}
    yield phrase(f"{template}.", standard=STANDARD_TITLES[governing.standard], **own)


def _resonance(assessment: Assessment) -> str:
    reached = [each.shedding for each in assessment.response.modes if each.shedding.is_reached is not False]
    if not reached:
        return "The site's wind reaches no critical speed."
    speed, sway = reached[0].critical_speed_mps, reached[0].design_amplitude_m
    if math.isnan(sway):
        return phrase("It resonates at {speed:.3g} m/s.", speed=speed)
    return phrase("It resonates at {speed:.3g} m/s, with {sway:.3g} m of sway.", speed=speed, sway=sway)


def _life(damage: Damage) -> str:
    if math.isinf(damage.total):
        template = "is stressed beyond the {stress:.0f} MPa at which its fatigue curve ends"
        return phrase(template, stress=damage.highest_mpa)
    return (
        phrase("lasts {life}", life=life_in_words(damage.life_years))
        if damage.total
        else fixed("takes no damage")
    )


def _other_standard(assessment: Assessment) -> Iterator[str]:
    """The standards can differ by orders of magnitude, so a failure by one is set beside the other."""
    if (governing := assessment.governing) is None or governing.total <= 1:
        return
    if others := [each for each in assessment.damages if each.standard != governing.standard]:
        worst = max(others, key=lambda damage: damage.severity)
        template = "By {standard} it fails too: {detail} {life}."
        if worst.total <= 1:
            template = "By {standard} every detail passes."
        yield phrase(
            template, standard=STANDARD_TITLES[worst.standard], detail=worst.detail, life=_life(worst)
        )


def _warning(assessment: Assessment, one_m: float, two_m: float) -> Iterator[str]:
    template = "Warning: approaches 1 and 2 disagree widely, with {one:.3g} m and {two:.3g} m of sway."
    yield phrase(template, one=one_m, two=two_m)
    if assessment.tower.approach == 1 and two_m > one_m:
        yield "Measured chimneys have swung over five times as far as approach 1 predicts."
    is_said = any("approach" in gap.keys for gap in assessment.limits.withheld)
    if assessment.passes is not False and assessment.damages and not is_said:
        other = assessment.redone(
            replace(assessment.tower, approach=2 if assessment.tower.approach == 1 else 1)
        )
        if other.passes is False:
            yield phrase("By approach {number} the tower fails.", number=other.tower.approach)
        elif other.passes:
            yield phrase("By approach {number} the tower also passes.", number=other.tower.approach)
