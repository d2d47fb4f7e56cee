// The legend and the caption of a map, and what stands beside it until a place is chosen.

const percent = (share) => `${number(100 * share)} %`;

function swatches(zones) {
  const isWide = zones.some((zone) => number(zone.value).length > 6);
  const swatch = ({ colour }) => html("i", { style: `background: ${colour}`, class: isWide ? "wide" : "" });
  return html(
    "ul",
    { class: "swatches" },
    zones.map((zone) => html("li", {}, swatch(zone), number(zone.value))),
  );
}

function ramp(load, scale) {
  const labels = scale.ticks.map((tick) => html("span", {}, number(Number(tick.toPrecision(3)))));
  return [
    html("div", { class: "ramp", style: `background: linear-gradient(to right, ${load.ramp})` }),
    html("div", { class: "ramp-labels" }, labels),
  ];
}

const chip = (colour) => html("i", { class: "chip", style: `background: ${colour}` });
const signed = (value) => (value > 0 ? "+" : "") + number(value);

function changeText({ change, change_percent: relative }, load) {
  return Number.isFinite(relative) ? `${signed(Math.round(relative))} %` : `${signed(change)} ${unitOf(load)}`;
}

function formulaText({ form, minimum, from_m: from }, { formula }) {
  return form === "constant" ? formula : `${number(minimum)} up to ${from} m, then ${formula}`;
}

function formulaTable(load) {
  const rows = run.site.maps[load.name].formulas.map((formula, k) => {
    const zone = load.map.code_zones[k];
    return [[chip(zone.colour), String(zone.code_zone)], formulaText(formula, zone), number(formula.highest_m)];
  });
  return table(["Zone", `${unitOf(load) || "Value"} at the altitude A, m`, "Holds to, m#"], rows);
}

function changeClasses(load, scale) {
  const colours = codePlaces(load).map((place) => scale.colour(severityChange(place, load)));
  const count = (colour) => String(colours.filter((each) => each === colour).length);
  return table(
    ["Change", "Places#"],
    scale.classes.map(({ colour, words }) => [[chip(colour), words], count(colour)]),
  );
}

function legend({ load, mode, scale, withStations }) {
  const key = (kind, text, symbol) => html("li", {}, html("i", { class: kind }, symbol), text);
  const [shown, colours] = {
    stations: ["at the stations", () => ramp(load, scale)],
    zone_value: ["zone values", () => swatches(scale.zones)],
    code_zone: ["zones in a code's form", () => formulaTable(load)],
    value: ["best estimate", () => ramp(load, scale)],
    upper: [`${percent(load.map?.probability)} bound`, () => ramp(load, scale)],
    change: ["change against the present code", () => changeClasses(load, scale)],
  }[load.map ? mode : "stations"];
  const hasGaps = [...stationValues(load).values()].some((row) => !Number.isFinite(row.value));
  return html(
    "div",
    { class: "legend" },
    html("b", {}, titled(load)),
    ` · ${shown}${scale.isLogarithmic ? ", logarithmic scale" : ""}`,
    colours(),
    html(
      "ul",
      { class: "keys" },
      tables.towns.length && key("town", "Town"),
      withStations && key("dot", mode === "code_zone" ? "Station" : "Station, coloured by its own value"),
      withStations && hasGaps && key("cross", "Station without a value", "×"),
      load.map &&
        mode !== "change" &&
        surfaceOf(load).array("extrapolated").includes(1) &&
        key("hatch", "Extrapolated"),
    ),
  );
}

function caption({ load, mode }) {
  const period = load.has_period ? "Values with a mean return period of 50 years. " : "";
  if (!load.map) return period + (load.no_map ? `There is no surface: ${load.no_map}` : "No surface was computed.");
  const { method, n_stations: count, probability } = load.map;
  const bound = `the ${load.is_minimum ? "lower" : "upper"} bound, which is meant to hold with a probability of ${percent(probability)}`;
  const meaning = {
    zone_value: `A zone's value covers ${bound}, at the terrain's height.`,
    code_zone: `Each zone's formula follows ${bound}.`,
    value: "The estimate is shown at the terrain's height.",
    upper: `Shown at the terrain's height is ${bound}.`,
    change: "At each of the present code's places, this map's characteristic value is set against the code's.",
  }[mode];
  return `${period}${method} through ${counted(count, "station")}. ${meaning}${tables.towns.length ? " Towns: GeoNames." : ""}`;
}

function zoneTable(load) {
  const rows = load.map.zones.map(({ colour, value, area_share: share, n_stations: count }) => [
    [chip(colour), number(value)],
    share < 0.005 ? "< 1 %" : percent(Math.round(100 * share) / 100),
    String(count),
  ]);
  return table([["Zone", unitOf(load)].filter(Boolean).join(", "), "Area#", "Stations#"], rows);
}

function severestTable(load) {
  const sign = load.is_minimum ? 1 : -1;
  const rows = stations
    .map((station) => [stationLabel(station), stationValues(load).get(station.station_id)?.value])
    .filter(([, value]) => Number.isFinite(value))
    .sort((a, b) => sign * (a[1] - b[1]))
    .slice(0, 10)
    .map(([name, value]) => [name, number(value)]);
  return table(["Most severe stations", `${unitOf(load) || "Value"}#`], rows);
}

function overview(load) {
  const { mae, coverage } = load.map ?? {};
  const invitation = grid
    ? "Type a town or a position, or click the map, for the value to design with."
    : "Click a station for its record, fit and flags.";
  return [
    html("p", { class: "invitation" }, invitation),
    html("h3", {}, `${load.title} over the whole map`),
    load.map ? zoneTable(load) : severestTable(load),
    Number.isFinite(mae) &&
      aside(
        `At left-out stations the estimate is off by ${`${number(mae)} ${unitOf(load)}`.trim()} on average, ` +
          `and the bound holds at ${percent(coverage)} of them.`,
      ),
    aside("Zoom with + and −, and drag to move.", grid && " On the map, the arrow keys move the chosen place."),
  ];
}
