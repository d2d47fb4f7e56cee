// A map's estimate and bound at any place. It follows network.py, process.py and smoothing.py of
// stats/surfaces/, and proves at a few places that it still does.

const [EQUATOR_KM, ECCENTRICITY_SQUARED] = [6378.137, 0.00669437999014];
const FOLLOWED_BEYOND_KM = 0.5;
const KM_PER_KM_OF_HEIGHT = 300;

function onGlobe({ latitude, longitude }) {
  const [phi, lambda] = [latitude * RADIAN, longitude * RADIAN];
  const normal = EQUATOR_KM / Math.sqrt(1 - ECCENTRICITY_SQUARED * Math.sin(phi) ** 2);
  const fromAxis = normal * Math.cos(phi);
  return [
    fromAxis * Math.cos(lambda),
    fromAxis * Math.sin(lambda),
    normal * (1 - ECCENTRICITY_SQUARED) * Math.sin(phi),
  ];
}

/** Up to `count` of the items as { item, km }, nearest first. Each has its position on the globe as `xyz`. */
function nearestOf(items, [x, y, z], count) {
  const radius = KM_PER_DEGREE / RADIAN;
  const chords = Float64Array.from(items, ({ xyz }) =>
    Math.sqrt((xyz[0] - x) ** 2 + (xyz[1] - y) ** 2 + (xyz[2] - z) ** 2),
  );
  const farthest = chords.slice().sort()[Math.min(count, items.length) - 1];
  const near = [];
  chords.forEach((chord, k) => {
    if (chord <= farthest) near.push({ item: items[k], km: 2 * radius * Math.asin(Math.min(chord / (2 * radius), 1)) });
  });
  return near.sort((a, b) => a.km - b.km).slice(0, count);
}

const asShares = (weights) => weights.map((weight) => weight / sum(weights));

/** Inverse-distance weights, of which the last is nothing. */
function fadingWeights(near) {
  const distances = near.map(({ km }) => Math.max(km, 1e-6));
  return asShares(distances.map((km) => (1 / km - 1 / (distances.at(-1) * (1 + 1e-9))) ** 2));
}

const blendOf = (near, value) => sum(fadingWeights(near).map((weight, k) => weight * value(near[k].item)));

class Surface {
  constructor(data) {
    this.data = data;
    this.named = data.parameters;
    this.hasElevations = Number.isFinite(data.guess_error_m);
    this.stations = rowsOf(data.stations, 3).map(([latitude, longitude, elevation_m], index) => ({
      index,
      elevation_m,
      xyz: onGlobe({ latitude, longitude }),
    }));
  }

  /** The height as given, or else guessed from the stations around, and its error. */
  heightOf(place) {
    if (!this.hasElevations) return { km: 0, errorKm: 0 };
    if (Number.isFinite(place.elevation_m)) return { km: place.elevation_m / 1000, errorKm: 0 };
    const near = nearestOf(
      this.stations.filter((each) => Number.isFinite(each.elevation_m)),
      onGlobe(place),
      8,
    );
    return { km: blendOf(near, (each) => each.elevation_m) / 1000, errorKm: this.data.guess_error_m / 1000 };
  }

  /** How far the command line may differ from a value found here. */
  allowance(value) {
    const isPositive = this.named.is_log || this.named.is_positive;
    return this.data.tolerance * (Math.abs(value) + (isPositive ? (this.named.offset ?? 0) : 1));
  }

  passesChecks() {
    return this.data.checks.every(([latitude, longitude, elevation_m, value, upper]) => {
      const found = this.predict({ latitude, longitude, elevation_m });
      const agrees = (ours, theirs) => Math.abs(ours - theirs) <= this.allowance(theirs) + 1e-12;
      return agrees(found.value, value) && agrees(found.upper, upper);
    });
  }
}

class Smoothing extends Surface {
  predict(place) {
    const { named } = this;
    const [{ km }, near] = [this.heightOf(place), nearestOf(this.stations, onGlobe(place), 32)];
    const reduced = (this.reduced ??= unpacked(this.data.reduced));
    const weights = asShares(near.map((each) => Math.exp((near[0].km - each.km) / named.radius_km)));
    const smooth = sum(weights.map((weight, k) => weight * reduced[near[k].item.index]));
    const atHeight = (level) =>
      level * (1 + named.altitude_gain_per_km * Math.max(km - 0.5, 0)) + named.lapse_per_km * km;
    const upper = atHeight(smooth + named.margin);
    return { value: atHeight(smooth), upper: named.is_positive ? Math.max(upper, 0) : upper };
  }
}

function scaled(value, scaling) {
  const level = scaling.is_log ? Math.log(Math.max(value + scaling.shift, 1e-300)) : value;
  return clipped((clipped(level, scaling.low, scaling.high) - scaling.centre) / scaling.spread, -3, 3);
}

/** The logarithm of a load that goes on from `start` in a straight line. */
function straightened(level, start) {
  const excess = Math.max(level - start, 0);
  return level + Math.log1p(excess) - excess;
}

class Process extends Surface {
  constructor(data) {
    super(data);
    this.sample = rowsOf(data.sample, 3 + data.scalings.length);
    this.patches = data.patches.map((patch) => ({ ...patch, xyz: patch.centre }));
  }

  located(place) {
    const [{ named }, { km, errorKm }] = [this, this.heightOf(place)];
    const within = clipped(km, named.lowest_km ?? -Infinity, named.highest_km ?? Infinity);
    const followed = within + FOLLOWED_BEYOND_KM * Math.tanh((km - within) / FOLLOWED_BEYOND_KM);
    let doubt = (named.height_effect_per_km * errorKm) ** 2;
    if (!named.is_log) doubt += (named.slope * (km - followed)) ** 2;
    const point = [...onGlobe(place), followed - named.mean_height_km];
    for (const scaling of this.data.scalings) {
      const value = scaled(runPredictors()[scaling.name]({ ...place, elevation_m: 1000 * followed }), scaling);
      if (Number.isNaN(value)) doubt += scaling.unexplained ** 2;
      point.push(value || 0);
    }
    return { point, doubt, expected: named.mean + named.lapse_per_km * (km - named.mean_height_km) };
  }

  solved(patch) {
    const member = (index) => {
      const [residual, ownVariance, ...rest] = this.sample[index];
      return { point: [...this.stations[index].xyz, ...rest], residual, ownVariance };
    };
    return (patch.kriging ??= new Kriging(Array.from(unpacked(patch.members), member), patch.covariance));
  }

  /** The mean and the variance, blended from the three nearest patches. */
  kriged(point) {
    const near = nearestOf(this.patches, point, 4);
    const shares = asShares(fadingWeights(near).slice(0, 3));
    const weights = asShares(shares.map((share) => Math.max(share - this.data.least_weight, 0)));
    const parts = weights.map((weight, k) => weight && this.solved(near[k].item).predict(point));
    return ["mean", "variance"].map((key) => sum(weights.map((weight, k) => weight && weight * parts[k][key])));
  }

  boundFactor(point) {
    if (!this.data.anchors.length) return this.named.bound_factor;
    const apart = (anchor) =>
      Math.hypot(...[1, 1, 1, KM_PER_KM_OF_HEIGHT].map((times, k) => times * (anchor[k] - point[k])));
    const near = this.data.anchors.map((item) => ({ item, km: apart(item) })).sort((a, b) => a.km - b.km);
    return blendOf(near.slice(0, 5), (anchor) => anchor[4]);
  }

  predict(place) {
    const [{ named }, { point, doubt, expected }] = [this, this.located(place)];
    const [[residual, variance], factor] = [this.kriged(point), this.boundFactor(point)];
    const mean = straightened(residual + expected, named.highest_level ?? Infinity);
    const own = Math.max(Math.abs(factor) * Math.sqrt(variance + named.typical_variance + doubt), named.least_margin);
    const margin = Math.hypot(own, (named.shared_error ?? 0) * (named.normal_factor ?? 0));
    const restored = (level) => (named.is_log ? Math.max(Math.exp(level) - named.offset, 0) : level);
    const straightFrom = Math.max(mean, named.highest_bound_level ?? Infinity);
    return { value: restored(mean), upper: restored(straightened(mean + Math.sign(factor) * margin, straightFrom)) };
  }
}

/** Null if the page cannot work this surface as the run did. */
function trustedSurface(data) {
  try {
    const surface = new { process: Process, smoothing: Smoothing }[data.kind](data);
    return surface.passesChecks() ? surface : null;
  } catch {
    return null;
  }
}
