// From values to colours. Darker is always more severe.

const channels = (hex) => [1, 3, 5].map((start) => parseInt(hex.slice(start, start + 2), 16));

/** The colour of the mildest zone that covers a value. */
function zoneScale(load) {
  const { zones } = load.map;
  const covers = (zone, value) => (load.is_minimum ? zone.value <= value : zone.value >= value);
  const fills = new Map(zones.map(({ zone, colour }) => [zone, colour]));
  return { zones, fills, colour: (value) => (zones.find((zone) => covers(zone, value)) ?? zones.at(-1)).colour };
}

/** A continuous scale; logarithmic where the values span more than a factor of twenty. */
function rampScale(load, values) {
  const [low, high] = extent(values);
  const isLogarithmic = low > 0 && high > 20 * low;
  const [forth, back] = isLogarithmic ? [Math.log, Math.exp] : [Number, Number];
  const [mild, severe] = (load.is_minimum ? [high, low] : [low, high]).map((end) => forth(end));
  const stops = load.ramp.map(channels);
  const rgb = (value) => {
    const share = Math.min(Math.max((forth(value) - mild) / (severe - mild) || 0, 0), 1);
    const below = Math.min(Math.floor(share * (stops.length - 1)), stops.length - 2);
    const part = share * (stops.length - 1) - below;
    return stops[below].map((channel, k) => Math.round(channel + part * (stops[below + 1][k] - channel)));
  };
  const ticks = [0, 0.25, 0.5, 0.75, 1].map((share) => back(mild + share * (severe - mild)));
  return { rgb, ticks, isLogarithmic, colour: (value) => `rgb(${rgb(value)})` };
}

/** A formula has no single value to compare a station with, so stations are left blank. */
const codeZoneScale = (load) => ({
  fills: new Map(load.map.code_zones.map(({ code_zone: zone, colour }) => [zone, colour])),
  colour: () => "#fff",
});

/** In per cent for a load, and in its unit for a temperature. Above zero it is more severe. */
const severityChange = (place, load) =>
  Number.isFinite(place.change_percent) ? place.change_percent : place.change * (load.is_minimum ? -1 : 1);

/** Five classes about no change, from much milder to much more severe. */
function changeScale(load) {
  const isRelative = codePlaces(load).some((place) => Number.isFinite(place.change_percent));
  const [small, large, unit] = isRelative ? [10, 30, "%"] : [1, 3, load.unit];
  const classes = [
    [-large, "#2166ac", `Milder by over ${large} ${unit}`],
    [-small, "#92c5de", `Milder by ${small} to ${large} ${unit}`],
    [small, "#ffffff", `Within ${small} ${unit}`],
    [large, "#f4a582", `More severe by ${small} to ${large} ${unit}`],
    [Infinity, "#b2182b", `More severe by over ${large} ${unit}`],
  ].map(([top, colour, words]) => ({ top, colour, words }));
  return { classes, colour: (change) => classes.find(({ top }) => change <= top).colour };
}

/** The estimate and the bound share one scale, so that switching between them shows their difference. */
function colourScale(load, mode) {
  if (!load.map)
    return rampScale(
      load,
      [...stationValues(load).values()].map((row) => row.value),
    );
  const classed = { zone_value: zoneScale, code_zone: codeZoneScale, change: changeScale }[mode];
  if (classed) return classed(load);
  return rampScale(
    load,
    ["value", "upper"].flatMap((name) => extent(surfaceOf(load).array(name))),
  );
}
