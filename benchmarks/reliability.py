"""Reliability-targeted snow loads at 1,000 simulated stations, against a loop over Pystra's FORM.

Pystra is timed on a sample of the stations and scaled up; loadatlas solves them all. Both take the lognormal
ground-to-roof conversion, because ASCE's has kinks that FORM is not made for.
"""

import math
import time

import numpy as np
import pystra
from scipy.optimize import brentq
from threadpoolctl import threadpool_limits
from timing import best_seconds, report

from loadatlas.design.reliability.targeted import ReferenceMember
from loadatlas.pipelines.project.settings.reliability import TargetSettings
from loadatlas.pipelines.reliability.targets import targeted_loads
from loadatlas.stats.extremes.models import Fits
from loadatlas.stats.reliability.exact import failure_probability
from loadatlas.stats.reliability.families import Gumbel, Normal
from loadatlas.stats.reliability.laws import Maximum

STATIONS, SAMPLED = 1000, 40
MEMBER, TARGET = ReferenceMember(conversion="lognormal"), TargetSettings(conversion="lognormal")


def network():
    rng = np.random.default_rng(0)
    mean = np.exp(rng.uniform(math.log(200), math.log(8000), STATIONS))
    scale = rng.uniform(0.25, 0.9, STATIONS) * mean * math.sqrt(6) / math.pi
    zeros, status = np.zeros(STATIONS), np.full(STATIONS, "ok", dtype=object)
    years, no_sample = np.full(STATIONS, 40), np.empty((STATIONS, 0))
    location = mean - np.euler_gamma * scale
    return Fits("gumbel", "moments", location, scale, zeros, status, years, zeros, zeros + 1, no_sample)


def form_index(variables, margin):
    model, options = pystra.StochasticModel(), pystra.AnalysisOptions()
    for variable in variables:
        model.addVariable(variable)
    options.setPrintOutput(False)
    form = pystra.Form(
        analysis_options=options, stochastic_model=model, limit_state=pystra.LimitState(margin)
    )
    form.run()
    return float(np.ravel(form.getBeta())[0])


def member_index(location, scale, design_pa):
    resistance, dead = MEMBER.mean_resistance_pa(design_pa), MEMBER.dead_bias * MEMBER.dead_load_pa
    life_mean = location + scale * (np.euler_gamma + math.log(TARGET.life_years))
    variables = (
        pystra.Normal("r", resistance, MEMBER.resistance_variation * resistance),
        pystra.Normal("d", dead, MEMBER.dead_variation * dead),
        pystra.Lognormal("c", MEMBER.conversion_bias, MEMBER.conversion_variation * MEMBER.conversion_bias),
        pystra.Gumbel("s", life_mean, scale * math.pi / math.sqrt(6)),
    )
    return form_index(variables, lambda r, d, c, s: r - d - MEMBER.shape_factor * c * s)


def pystra_target(location, scale, characteristic):
    def shortfall(ratio):
        return member_index(location, scale, ratio * characteristic) - TARGET.target_index

    return characteristic * brentq(shortfall, 1.0, 4.0, rtol=1e-3)


def targeted():
    models = network()
    table = targeted_loads(models, TARGET)
    ours = best_seconds(lambda: targeted_loads(models, TARGET), repeats=5)
    sample = list(zip(models.location, models.scale, table["characteristic"], strict=True))[:SAMPLED]
    once = best_seconds(lambda: [member_index(*station) for station in sample]) * STATIONS / SAMPLED
    start = time.process_time()
    theirs = np.array([pystra_target(*station) for station in sample])
    searched = (time.process_time() - start) * STATIONS / SAMPLED
    report("targeted loads at 1,000 stations, loadatlas, s", ours)
    report("the same by root search over Pystra's FORM, s", searched)
    report("times as fast", searched / ours, at_least=100)
    with_asce = best_seconds(lambda: targeted_loads(models, TargetSettings()), repeats=5)
    report("times as fast with ASCE's conversion, the default", searched / with_asce, at_least=100)
    report("times as fast as one FORM run a station, which finds no targeted load", once / ours)
    gap = np.abs(theirs / table["value"][:SAMPLED] - 1).max()
    report("largest difference of FORM's targeted load from the exact one, %", 100 * gap)


def purlin():
    loads = [(0.112, Normal(577, 81.1)), (0.112, Maximum(Gumbel(247, 178), 50))]
    life_mean = loads[1][1].moments().mean

    def theirs():
        variables = (
            pystra.Normal("r", 341, 43.1),
            pystra.Normal("d", 577, 81.1),
            pystra.Gumbel("s", life_mean, 178),
        )
        return form_index(variables, lambda r, d, s: r - 0.112 * (d + s))

    def ours():
        return failure_probability(Normal(341, 43.1), loads)

    ratio = best_seconds(theirs, repeats=10) / best_seconds(ours, repeats=10)
    report("one purlin, exact integration: times as fast as Pystra's FORM", ratio)
    report("FORM's failure probability over the exact one", math.erfc(theirs() / math.sqrt(2)) / 2 / ours())


if __name__ == "__main__":
    with threadpool_limits(1):
        targeted()
        purlin()
