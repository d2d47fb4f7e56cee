import numpy as np
import pytest
from scipy import stats

from loadatlas.stats import fit_maxima
from loadatlas.stats.regional.neighbours import compact_regions, neighbour_weights, region_weights
from loadatlas.stats.regional.pooling import pool

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def network(seed, stations=150, years=40, correlation=0.0, swing=0.15):
    """Maxima whose shape runs smoothly from −0.1 to 0.2, their true 50-year levels, and the positions."""
    generator = np.random.default_rng(seed)
    position = generator.uniform([[45], [22]], [[52], [40]], (2, stations))
    size = generator.uniform(300, 900, (stations, 1))
    spread = 0.4 * size * np.exp(generator.normal(0, 0.1, (stations, 1)))
    law = stats.genextreme(-0.05 - swing * np.sin((position[1, :, None] - 31) / 6), size, spread)
    shared, own = generator.normal(size=years), generator.normal(size=(stations, years))
    scores = np.sqrt(correlation) * shared + np.sqrt(1 - correlation) * own
    return law.ppf(stats.norm.cdf(scores)), law.isf(0.02)[:, 0], position


def pooled(maxima, position, index_flood=False, **options):
    weights = (
        region_weights(compact_regions(*position, 30)) if index_flood else neighbour_weights(*position, 30)
    )
    return pool(fit_maxima(maxima, "gumbel", "lmoments", **options), maxima, weights, index_flood=index_flood)


@pytest.mark.parametrize(("index_flood", "cut"), [(False, 0.46), (True, 0.50)])
def test_pooling_cuts_the_error_and_its_intervals_cover(index_flood, cut):
    errors, covered = [], []
    for seed in range(8):
        maxima, truth, position = network(seed)
        levels = pooled(maxima, position, index_flood).levels(np.array([50.0]))
        alone = [fit_maxima(maxima, "gev", method).return_level(50) for method in ("mle", "lmoments")]
        errors.append(np.array([levels.value[:, 0], *alone]) / truth - 1)
        covered.append((levels.lower[:, 0] < truth) & (truth < levels.upper[:, 0]))
    ours, by_likelihood, by_lmoments = np.sqrt(np.nanmean(np.square(errors), axis=(0, 2)))
    assert 1 - ours / by_likelihood == pytest.approx(cut, abs=0.01)
    assert 1 - ours / by_lmoments > 0.25
    assert 0.92 <= np.mean(covered) <= 0.98


@pytest.mark.parametrize(("shape", "years"), [(0.0, 20), (0.2, 20), (0.25, 40)])
def test_the_unbiased_shape_of_many_short_records_is_the_true_one(shape, years):
    maxima = stats.genextreme.rvs(-shape, 5, size=(40_000 // years, years), random_state=0)
    own, weights = fit_maxima(maxima, "gumbel", "lmoments"), region_weights(np.arange(len(maxima)) // 200)
    plain, unbiased = (
        pool(own, maxima, weights, index_flood=True, is_unbiased=each, replicates=10).fits.shape.mean()
        for each in (False, True)
    )
    assert plain < shape - 0.01
    assert unbiased == pytest.approx(shape, abs=0.01)


def test_stations_that_saw_the_same_storms_count_for_less():
    def shape_spread(correlation):
        maxima, _, position = network(0, stations=30, correlation=correlation, swing=0)
        return pooled(maxima, position).plausible[2].std(axis=1).mean()

    assert shape_spread(0.9) > 1.5 * shape_spread(0)


def test_long_records_keep_their_own_shape():
    shapes = np.tile([-0.2, 0.2], 5)
    maxima = stats.genextreme.rvs(-shapes[:, None], size=(10, 2000), random_state=0)
    assert pooled(maxima, np.zeros((2, 10))).fits.shape == pytest.approx(shapes, abs=0.05)


def test_location_and_scale_are_the_most_likely_for_the_pooled_shape():
    maxima, _, position = network(0, stations=12)
    fits = pooled(maxima / 1000, position).fits
    _, *expected = stats.genextreme.fit(maxima[0] / 1000, f0=-fits.shape[0], loc=0.5, scale=0.3)
    assert [fits.location[0], fits.scale[0]] == pytest.approx(expected, rel=1e-3)


def test_minima_mirror_maxima():
    maxima, _, position = network(0, stations=12)
    high = pooled(maxima, position).levels(np.array([50.0]))
    low = pooled(-maxima, position, minima=True).levels(np.array([50.0]))
    assert np.array([low.value, low.lower, low.upper]) == pytest.approx(
        -np.array([high.value, high.upper, high.lower])
    )


def test_neighbours_are_found_across_the_date_line():
    weights = neighbour_weights(np.full(4, 60.0), np.array([179.5, -179.5, 170, -170]), 1).toarray()
    assert list(np.flatnonzero(weights[0])) == [0, 1]


def test_regions_are_compact_and_even():
    longitude = np.random.default_rng(0).permutation(np.linspace(20, 40, 70))
    region = compact_regions(np.full(70, 50.0), longitude, 30)
    assert sorted(np.bincount(region)) == [23, 23, 24]
    assert np.count_nonzero(np.diff(region[np.argsort(longitude)])) == 2


def test_holdout_on_snotel_ranks_the_estimators_as_documented(real_data, repository, monkeypatch):
    monkeypatch.syspath_prepend(repository / "benchmarks")
    from holdout import holdout_scores

    stations, scores = holdout_scores(real_data / "weather" / "snotel-west-annual-max", splits=4)
    loss = scores["loss_50"]
    assert stations == 596
    assert (
        loss["gumbel", "moments"] < loss["gev", "pooled_shape"] < loss["gev", "lmoments"] < loss["gev", "mle"]
    )
