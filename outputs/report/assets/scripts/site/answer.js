// What `loadatlas site` says of one load at one place. It follows pipelines/maps/site.py and the rules of
// stats/zoning/. Wherever the last digits could tip a result, it takes the more severe one.

const STUDY_NEEDED = "site study needed";
const tidy = (value) => Number(value.toPrecision(12));

/** The next multiple of `step`, or without one the next number of so many figures. */
function roundedUp(value, step, figures = 2) {
  const unit = step || 10 ** (Math.floor(Math.log10(Math.abs(value) || 1)) + 1 - figures);
  return tidy(Math.ceil(Number((value / unit).toFixed(9))) * unit) + 0;
}

/** To the digits that the page shows, on the severe side. */
const shownSafely = (value, sign) => sign * roundedUp(sign * value, Math.abs(value) >= 1000 ? 1 : NaN, 4) + 0;

/** The zone that covers a bound, but no milder than the one drawn. The scale goes on as far as need be. */
function zoneFor(scale, drawn, bound, sign) {
  const values = [...scale];
  const step = scale.at(-1) - scale.at(-2);
  while (sign * values.at(-1) < sign * bound) {
    values.push(tidy(values.at(-1) + step * 2 ** Math.floor((values.length - scale.length) / 3)));
  }
  const needed = values.findIndex((value) => sign * value >= sign * bound);
  const index = Math.max(drawn, needed);
  return { index, value: values[index], shortfall: needed - drawn };
}

function formulaAt({ form, minimum, from_m, scale_m, highest_m }, height) {
  const rise = Math.max(height - from_m, 0) / scale_m;
  const factor = { constant: 1, linear: 1 + rise, quadratic: 1 + rise ** 2, exponential: Math.exp(rise) }[form];
  if (height > highest_m) return NaN;
  return form === "additive" ? minimum + rise : minimum * factor;
}

/** The code zone of a place with its value. On a border it is the more severe, or the one that has no value. */
function codeZoneAt(map, place, height) {
  const severity = ({ value }) => (Number.isNaN(value) ? 1e300 : map.rule.sign * value);
  const found = nearestZones(map.code_zones, place, map.margin_km).indices.map((index) => ({
    index,
    value: formulaAt(map.formulas[index], height),
  }));
  return found.sort((a, b) => severity(a) - severity(b)).at(-1) ?? { index: NaN, value: NaN };
}

/** The value to design with and its basis, from the map's { estimate, bound, zone, code_zone }. */
function byRule(rule, numbers, isBeyond) {
  const bySite = rule.sign * roundedUp(rule.sign * numbers.bound, rule.step) + 0;
  let [value, basis] = [{ site: bySite, ...numbers }[rule.design_by], rule.design_by];
  if (rule.sign * value < rule.sign * numbers.estimate) [value, basis] = [bySite, "site"];
  if (rule.sign * value < rule.sign * rule.minimum) [value, basis] = [rule.minimum, "minimum"];
  return isBeyond || Number.isNaN(value) ? [NaN, STUDY_NEEDED] : [value, basis];
}

/** A place is { latitude, longitude, elevation_m, ground_m, isHeightGiven }. `status`: "ok", "outside" or "unsure". */
function siteAnswer(load, place) {
  const map = run.site.maps[load.name];
  const [{ rule }, drawn] = [map, nearestZones(map.zones, place, map.margin_km)];
  if (!drawn.indices.length) return { load, status: "outside", warnings: [] };
  if (map.trusted === undefined) map.trusted = trustedSurface(map.surface);
  const [surface, found] = [map.trusted, map.trusted?.predict(place)];
  if (!Number.isFinite(found?.value + found?.upper)) return { load, status: "unsure", warnings: [] };

  const height = Number((1000 * surface.heightOf(place).km).toFixed(6));
  const near = nearestOf(surface.stations, onGlobe(place), 3).map(({ item, km }) => ({
    id: map.station_ids[item.index],
    km,
  }));
  const isBeyond = height < rule.lowest_m || height > rule.highest_m || near[0].km > rule.farthest_km;
  const codeZone = { ...codeZoneAt(map, place, height), ...(isBeyond && { value: NaN }) };
  const [severe, mild] = [rule.sign, -rule.sign].map((side) => {
    const [estimate, bound] = [found.value, found.upper].map((value) => value + side * surface.allowance(value));
    const zone = zoneFor(map.scale, Math.max(...drawn.indices), bound, rule.sign);
    const [value, basis] = byRule(rule, { estimate, bound, zone: zone.value, code_zone: codeZone.value }, isBeyond);
    return { characteristic: shownSafely(value, rule.sign), basis, zone };
  });
  const isOnEdge = severe.basis !== "estimate" && !Object.is(severe.characteristic, mild.characteristic);
  const answer = { load, status: "ok", ...found, ...severe, isOnEdge, codeZone, near };
  return { ...answer, warnings: siteWarnings(map, place, answer, drawn.km) };
}

function siteWarnings(map, place, { value, upper, zone, codeZone, near }, outsideKm) {
  const { elevation_m: height, ground_m, isHeightGiven } = place;
  const [{ rule, surface }, { hasElevations }] = [map, map.trusted];
  const isFar = near[0].km > surface.reach_km;
  const beyond = {
    too_far: near[0].km > rule.farthest_km,
    too_low: height < rule.lowest_m,
    too_high: height > rule.highest_m,
  };
  const byFormula = rule.design_by === "code_zone";
  const needed = rule.sign * upper < rule.sign * rule.minimum ? rule.minimum : upper;
  const isMuchMore = (given) => rule.sign * (given - needed) > (run.site.much_milder - 1) * Math.abs(needed);
  const isShort = rule.sign * (value - codeZone.value) > 0;
  const onZones = {
    raised: zone.shortfall > 0,
    milder: (zone.shortfall < 0 && isMuchMore(zone.value)) || (rule.design_by === "zone" && zone.shortfall < -1),
    short: isShort,
    thin: byFormula && !isShort && rule.sign * ((value + upper) / 2 - codeZone.value) > 0,
    ample: byFormula && isMuchMore(codeZone.value),
    above_formula: byFormula && Number.isNaN(codeZone.value),
  };
  const holds = {
    ...beyond,
    far: isFar,
    lower: height < surface.lowest_m,
    higher: height > surface.highest_m,
    missed: map.missed.includes(near[0].id) && !isFar,
    sunken: hasElevations && ground_m - height > 100 && height < ground_m / 2,
    terrain: hasElevations && !isHeightGiven && Number.isFinite(height),
    guessed: hasElevations && Number.isNaN(height),
    ignored: !hasElevations && isHeightGiven,
    ...(!Object.values(beyond).includes(true) && onZones),
    margin: outsideKm > 0,
  };
  const filled = (text) => text.replace("{km}", Math.ceil(outsideKm)).replace("{m}", Math.round(ground_m));
  return Object.keys(holds)
    .filter((name) => holds[name])
    .map((name) => ({ name, text: filled(map.cautions[name]) }));
}
