// Prediction from one group of stations. It follows covariance.py and kriging.py of stats/surfaces/.
// A point is [x, y, z, height, ...predictors].

function matern(squared) {
  const separation = Math.sqrt(3 * squared);
  return (1 + separation) * Math.exp(-separation);
}

/** A point with what the covariance needs of it alone. */
function prepared(c, point) {
  const gained = (base, gains) => gains.reduce((size, gain, k) => size * gain ** point[4 + k], base);
  return {
    point,
    terms: [1, ...point.slice(3)],
    local: gained(c.local, c.local_gain),
    nugget: gained(c.nugget, c.nugget_gain),
  };
}

class Kriging {
  /** Each station is { point, residual, ownVariance }. */
  constructor(members, c) {
    this.c = c;
    this.drifts = [c.regional, c.regional_slope, ...c.drift].map((each) => each ** 2);
    this.effects = [c.level, c.slope, ...c.effect].map((each) => each ** 2);
    this.members = members.map(({ point }) => prepared(c, point));
    // Cholesky's factor, row by row: each row is the station's covariances, whitened by the rows before.
    this.lower = [];
    this.members.forEach((member, k) => {
      const row = this.whitened(this.members.slice(0, k + 1).map((other) => this.between(member, other)));
      const explained = row.subarray(0, k).reduce((total, each) => total + each ** 2, 0);
      row[k] = Math.sqrt(row[k] + member.nugget ** 2 + members[k].ownVariance - explained);
      this.lower.push(row);
    });
    this.residuals = this.whitened(members.map(({ residual }) => residual));
  }

  between(a, b) {
    const [p, q, c] = [a.point, b.point, this.c];
    const across = (p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2 + (p[2] - q[2]) ** 2;
    const up = (p[3] - q[3]) ** 2;
    const regional = matern(across / c.regional_km ** 2 + up / c.regional_rise_km ** 2);
    let total = a.local * b.local * matern(across / c.local_km ** 2 + up / c.local_rise_km ** 2);
    for (let k = 0; k < a.terms.length; k++) {
      total += a.terms[k] * b.terms[k] * (regional * this.drifts[k] + this.effects[k]);
    }
    return total;
  }

  whitened(values) {
    const solved = Float64Array.from(values);
    this.lower.forEach((row, i) => {
      let rest = solved[i];
      for (let k = 0; k < i; k++) rest -= row[k] * solved[k];
      solved[i] = rest / row[i];
    });
    return solved;
  }

  predict(point) {
    const here = prepared(this.c, point);
    const cross = this.whitened(this.members.map((member) => this.between(here, member)));
    const unexplained = Math.max(this.between(here, here) - sum(cross.map((each) => each ** 2)), 0);
    return { mean: sum(cross.map((each, k) => each * this.residuals[k])), variance: unexplained + here.nugget ** 2 };
  }
}
