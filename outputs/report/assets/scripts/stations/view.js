// All that the run knows of one station and one quantity.

const MOST_UNFOLDED = 4;
const TITLES = {
  gumbel: "Gumbel",
  gev: "GEV",
  gpd: "generalised Pareto",
  finite_sample: "moments for a finite sample",
  mle: "maximum likelihood",
  lmoments: "L-moments",
};

const spoken = (name) => TITLES[name] ?? name.replaceAll("_", " ");

/** A table under a title; a long one starts folded. */
function folded(title, headings, rows, remark) {
  const state = rows.length <= MOST_UNFOLDED ? { open: "" } : {};
  return html("details", state, html("summary", {}, title), table(headings, rows), remark);
}

function whereabouts({ latitude, longitude, elevation_m: elevation }, digits) {
  const rounded = (value) => Number(value.toFixed(digits));
  return [
    Number.isFinite(latitude + longitude) &&
      `${degrees(rounded(latitude), "NS")}, ${degrees(rounded(wrapped(longitude)), "EW")}`,
    Number.isFinite(elevation) && `${Math.round(elevation)} m`,
  ].filter(Boolean);
}

function headline(load, found, fit) {
  if (!found) return aside(`${load.title}: this station has no record of it.`);
  if (!Number.isFinite(found.value)) return warning(`${load.title}: no value. `, found.status);
  const model = fit && `${spoken(fit.distribution)} by ${spoken(fit.method)}, from ${counted(fit.n_blocks, "value")}`;
  const interval = Number.isFinite(found.lower + found.upper) && `95 % interval ${range(found.lower, found.upper)}`;
  const quantity = load.title + (load.has_period ? ", once in 50 years" : "");
  return [
    html("p", { class: "headline" }, html("b", {}, number(found.value)), ` ${unitOf(load)}`),
    aside(
      [quantity, interval, model, found.n_dropped && `${counted(found.n_dropped, "block")} left out`]
        .filter(Boolean)
        .join(" · "),
    ),
    doubtsOf(found).map(({ sentence }) => warning(sentence(found))),
    fit?.note && warning(fit.note),
  ];
}

function levelsTable(levels) {
  const rows = levels.map((row) => [number(row.return_period_years), number(row.value), range(row.lower, row.upper)]);
  return levels.length > 1 && folded("Return levels", ["Years#", "Level#", "95 % interval#"], rows);
}

/** The columns run down and then across, so that a long record fits on a page. */
function maximaTable(load, maxima) {
  const title = `${maxima[0].month ? "Monthly" : "Yearly"} ${load.is_minimum ? "minima" : "maxima"}`;
  const [height, headings] = [
    Math.ceil(maxima.length / 3),
    [maxima[0].isUndated ? "No.#" : "Year#", `${unitOf(load) || "Value"}#`],
  ];
  const cells = (block) => (block ? [blockName(block), number(block.value)] : ["", ""]);
  const rows = Array.from({ length: height }, (_, k) => [0, 1, 2].flatMap((part) => cells(maxima[k + part * height])));
  const list = folded(`${title}: ${counted(maxima.length, "value")}`, [headings, headings, headings].flat(), rows);
  return Object.assign(list, { className: "maxima" });
}

function maximaRows(station, load, maxima) {
  return maxima.map(({ year, month, value, derived, isUndated }) => ({
    station_id: station.station_id,
    name: station.name,
    load: load.name,
    year: isUndated ? NaN : year,
    month,
    value: Number(value.toPrecision(7)),
    unit: load.unit,
    derived,
  }));
}

function droppedTable(dropped) {
  const rows = dropped.map((block) => [blockName(block), block.reason]);
  const title = `Left out of the fit: ${counted(dropped.length, dropped[0]?.month ? "month" : "year")}`;
  return dropped.length ? folded(title, ["Block", "Reason"], rows) : null;
}

function flagsTable(station) {
  const flags = tables.quality_flags.where({ station_id: station.station_id });
  if (!flags.length) return null;
  const rows = flags.map((flag) => [
    flag.time,
    `${spoken(flag.variable)} ${number(flag.value)} ${flag.unit}`,
    `${spoken(flag.action)}: ${flag.reason}`,
  ]);
  const more = station.n_flags > flags.length && aside(`${flags.length} are shown; the table quality_flags has all.`);
  return folded(`Quality control: ${counted(station.n_flags, "flag")}`, ["Time", "Value", "Finding"], rows, more);
}

function otherValues(station) {
  const rows = run.loads
    .map((load) => [load, stationValues(load).get(station.station_id)])
    .filter(([, found]) => found)
    .map(([load, found]) => [titled(load), number(found.value)]);
  return rows.length > 1 && folded("All quantities at this station", ["Quantity", "Value#"], rows);
}

function siteLink({ station_id: station, latitude, longitude, elevation_m: elevation }, load) {
  const [lat, lon] = [latitude, longitude].map((value) => Number(value.toFixed(4)));
  const height = Number.isFinite(elevation) ? Math.round(elevation) : "";
  const href = `#${new URLSearchParams({ load: load.name, station, lat, lon, height })}`;
  return aside("This is the station's own estimate. See ", html("a", { href }, "the value to design with here"), ".");
}

function stationView(station, load) {
  const key = { station_id: station.station_id, load: load.name };
  const [maxima, dropped] = [numbered(tables.maxima.where(key)), tables.dropped_blocks.where(key)];
  const [[fit], levels] = [tables.fits.where(key), tables.station_values.where(key)];
  const found = stationValues(load).get(station.station_id);
  const isFitted = fit && maxima.length && Number.isFinite(found?.value);
  const id = stationLabel(station) !== station.station_id && `Station ${station.station_id}`;
  return [
    html("h3", {}, stationLabel(station)),
    aside([id, ...whereabouts(station, 3)].filter(Boolean).join(" · ")),
    headline(load, found, fit),
    grid && load.map && Number.isFinite(station.latitude + station.longitude) && siteLink(station, load),
    found && !fit && aside("It has no fit of its own: it was given ready-made or follows from another quantity."),
    maxima[0]?.derived && aside(`Derived: ${maxima[0].derived}.`),
    html(
      "div",
      { class: "charts" },
      maxima.length && seriesChart(load, maxima, dropped),
      isFitted && fitChart(load, maxima, fit, levels),
    ),
    Number.isFinite(found?.value) && levelsTable(levels),
    maxima.length && maximaTable(load, maxima),
    droppedTable(dropped),
    flagsTable(station),
    otherValues(station),
    html(
      "p",
      { class: "actions" },
      maxima.length &&
        button("Download CSV", () =>
          downloadCsv(`${load.name} at ${stationLabel(station)}`, maximaRows(station, load, maxima)),
        ),
      button("Print this station", (event) => printAlone(event.target.closest("#station-detail, #readout"))),
    ),
  ];
}
