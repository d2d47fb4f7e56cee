// The design values that follow from a characteristic value, from what pipelines/report/site/design.py wrote.

/** By a parabola through three rungs around the value. NaN where the code gives none. */
function onLadder(ladder, values, at) {
  const above = ladder.findIndex((rung) => rung >= at);
  if (ladder[above] === at) return values[above];
  const parabolas = [above - 2, above - 1].map((first) => {
    const rungs = [first, first + 1, first + 2];
    const weight = (i) =>
      rungs.reduce((so, k) => (k === i ? so : (so * (at - ladder[k])) / (ladder[i] - ladder[k])), 1);
    return sum(rungs.map((i) => weight(i) * values[i]));
  });
  return parabolas.find(Number.isFinite) ?? NaN;
}

function designValues({ load, characteristic }, { elevation_m: height }) {
  const { design } = run.site.maps[load.name];
  if (!design || !Number.isFinite(characteristic)) return [];
  return design.rows.map(({ bands, ...row }) => {
    // An unknown height is in no band, and so takes the last entry.
    const { factor, values, note, gap } = bands.at(design.tops_m.findIndex((top) => height <= top));
    const value = values ? onLadder(design.ladder, values, characteristic) : factor * characteristic;
    return { ...row, value, note: Number.isFinite(value) ? note : gap || "beyond the range of this page" };
  });
}
