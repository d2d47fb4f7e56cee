// The zones around a place, or nearest to it. It follows stats/zoning/margin.py.

const ON_BORDER_KM = 3e-5;

/** A zone's rings, each with its longitudes and latitudes in turn. */
function ringsOf(outline) {
  if (!outline.unpacked) {
    const vertices = new Float64Array(unpacked(outline.vertices)).map((each) => each / 1e7);
    let start = 0;
    outline.unpacked = outline.rings.map((length) => vertices.subarray(start, (start += 2 * length)));
  }
  return outline.unpacked;
}

/** Nothing if the place is inside. */
function distanceToZone(outline, { latitude, longitude }) {
  const [east, shrink] = [wrapped(longitude), Math.cos(latitude * RADIAN)];
  let [isInside, least] = [false, Infinity];
  for (const ring of ringsOf(outline)) {
    for (let k = 2; k < ring.length; k += 2) {
      const x = (ring[k - 2] - east) * shrink;
      const y = ring[k - 1] - latitude;
      const dx = (ring[k] - ring[k - 2]) * shrink;
      const dy = ring[k + 1] - ring[k - 1];
      if (y > 0 !== ring[k + 1] > latitude && x - (y * dx) / dy > 0) isInside = !isInside;
      const along = clipped(-(x * dx + y * dy) / (dx * dx + dy * dy) || 0, 0, 1);
      least = Math.min(least, (x + along * dx) ** 2 + (y + along * dy) ** 2);
    }
  }
  return isInside ? 0 : Math.sqrt(least) * KM_PER_DEGREE;
}

/** The indices of the nearest zone and of any as near, and how far they are. Beyond the margin, none. */
function nearestZones(outlines, place, marginKm) {
  const distances = outlines.map((outline) => distanceToZone(outline, place));
  const km = Math.min(...distances);
  const near = outlines.filter((_, k) => km <= marginKm + 1e-9 && distances[k] <= km + ON_BORDER_KM);
  return { km, indices: near.map((outline) => outline.index) };
}
