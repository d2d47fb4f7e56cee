// The terrain and the covariates at a place. It follows stats/predictors/ and stats/zoning/lattice.py.

const [NEAR_KM, WIDE_KM, LEAST_LAND, FLAT_M] = [8, 40, 1e-3, 50];
const BLUR_REACH = 7;

class Raster {
  constructor(data) {
    Object.assign(this, data, { values: unpacked(data.values) });
  }

  node = (row, column) => this.values[row * this.n_columns + column];

  /** Between the four nodes around, from those that have a value. */
  at({ latitude, longitude }, node = this.node) {
    const middle = this.west + ((this.n_columns - 1) * this.longitude_step) / 2;
    const y = Number(((latitude - this.south) / this.latitude_step).toFixed(7));
    const x = Number(((wrapped(longitude, middle) - this.west) / this.longitude_step).toFixed(7));
    const sides = (at, size) => [Math.floor(at), Math.floor(at) + 1].filter((each) => each >= 0 && each < size);
    let [total, weights] = [0, 0];
    for (const row of sides(y, this.n_rows)) {
      for (const column of sides(x, this.n_columns)) {
        const [value, weight] = [node(row, column), (1 - Math.abs(y - row)) * (1 - Math.abs(x - column))];
        if (Number.isFinite(value)) [total, weights] = [total + weight * value, weights + weight];
      }
    }
    return total / weights;
  }

  /** A function of the nodes that works each one out only once. */
  remembered(compute) {
    const known = new Map();
    return (row, column) => {
      const key = row * this.n_columns + column;
      if (!known.has(key)) known.set(key, compute(row, column));
      return known.get(key);
    };
  }
}

/** A Gaussian mean of pairs along one axis, about the node `at`. */
function blurred(pairAt, at, size, radius) {
  const reach = Math.ceil(BLUR_REACH * radius);
  let [first, second, weights] = [0, 0, 0];
  for (let k = at - reach; k <= at + reach; k++) {
    const weight = Math.exp(-(((k - at) / radius) ** 2) / 2);
    weights += weight;
    if (k < 0 || k >= size) continue;
    const pair = pairAt(k);
    first += weight * pair[0];
    second += weight * pair[1];
  }
  return [first / weights, second / weights];
}

/** The measures of the terrain by name, each a function of a place. Only the nodes near it are worked out. */
function reliefPredictors(terrain) {
  const upKm = terrain.latitude_step * KM_PER_DEGREE;
  const narrowing = (row) => Math.max(Math.cos((terrain.south + row * terrain.latitude_step) * RADIAN), 0.02);
  const acrossKm = (row) => terrain.longitude_step * KM_PER_DEGREE * narrowing(row);

  function meanOverLand(node, radiusKm) {
    const ofLand = (value) => (Number.isFinite(value) ? [value, 1] : [0, 0]);
    const alongRow = terrain.remembered((row, column) =>
      blurred((k) => ofLand(node(row, k)), column, terrain.n_columns, radiusKm / acrossKm(row)),
    );
    return terrain.remembered((row, column) => {
      const [total, land] = blurred((k) => alongRow(k, column), row, terrain.n_rows, radiusKm / upKm);
      return land > LEAST_LAND ? total / land : NaN;
    });
  }

  function slope(valueAt, at, size) {
    const [before, after] = [Math.max(at - 1, 0), Math.min(at + 1, size - 1)];
    return (valueAt(after) - valueAt(before)) / (after - before);
  }

  const [near, wide] = [NEAR_KM, WIDE_KM].map((km) => meanOverLand(terrain.node, km));
  const scatter = meanOverLand((row, column) => (terrain.node(row, column) - near(row, column)) ** 2, 2 * NEAR_KM);
  const measure = (node) => (place) => terrain.at(place, node);
  const predictors = {
    surroundings: (place) => terrain.at(place, near) - place.elevation_m,
    wider_relief: measure((row, column) => near(row, column) - wide(row, column)),
    roughness: measure((row, column) => Math.log(Math.sqrt(scatter(row, column)) + FLAT_M)),
  };
  for (const [scale, smooth] of Object.entries({ local: near, regional: wide })) {
    predictors[`${scale}_slope_east`] = measure(
      (row, column) => slope((k) => smooth(row, k), column, terrain.n_columns) / acrossKm(row),
    );
    predictors[`${scale}_slope_north`] = measure(
      (row, column) => slope((k) => smooth(k, column), row, terrain.n_rows) / upKm,
    );
  }
  return predictors;
}

/** A function of a place, for each predictor of the run by its name. */
function runPredictors() {
  run.site.predictors ??= Object.assign(
    {},
    ...Object.entries(run.site.rasters).map(([name, data]) => {
      const raster = new Raster(data);
      return name === "terrain" ? reliefPredictors(raster) : { [name]: (place) => raster.at(place) };
    }),
  );
  return run.site.predictors;
}

/** The height that `loadatlas site` takes where none is given. It rounds halves to even, as NumPy does. */
function terrainHeight(place) {
  if (!run.site.terrain) return NaN;
  const height = (run.site.heights ??= new Raster(run.site.terrain)).at(place);
  return Math.abs(height % 1) === 0.5 ? 2 * Math.round(height / 2) : Math.round(height);
}
