// Finding a town by its name. An exact match follows `towns_named` in datasets/geography/towns.py.

const MOST_SUGGESTED = 8;
const townLabel = (town) => [...new Set([town.name, town.province])].filter(Boolean).join(", ");

/** The largest first. Their positions have three decimals, which packing has blurred. */
function allTowns() {
  run.towns ??= tables.towns.where().map((town, row) => ({
    ...town,
    inCode: run.cities.values[row],
    latitude: Number(town.latitude.toFixed(4)),
    longitude: Number(town.longitude.toFixed(4)),
  }));
  return run.towns;
}

const keysOf = (town) => (town.keys ??= [town.name, ...town.other_names.split("|").filter(Boolean)].map(nameKey));

/** A town's other name counts unless a larger town bears it as its own. */
function withKey(towns, key, isOwnFirst) {
  const firstOwn = towns.findIndex((town) => keysOf(town)[0] === key);
  const mayBeOther = (k) => firstOwn < 0 || (k < firstOwn && !isOwnFirst);
  return towns.filter((town, k) => keysOf(town)[0] === key || (mayBeOther(k) && keysOf(town).includes(key)));
}

/** The towns that a name can mean, with or without a province or country after a comma. */
function townsNamed(text) {
  const [found, [, name, area]] = [withKey(allTowns(), nameKey(text), false), /^([^,]*),?(.*)$/s.exec(text)];
  if (found.length || !nameKey(area)) return found;
  const inProvince = (test) => allTowns().filter((town) => test((town.area ??= nameKey(town.province))));
  const asked = nameKey(area);
  let own = inProvince((key) => key === asked);
  if (!own.length && asked.length > 2) own = inProvince((key) => key && (key.startsWith(asked) || asked.startsWith(key)));
  const provinces = new Set(own.map((town) => town.province));
  const towns = allTowns().filter((town) => provinces.has(town.province) || town.country === run.countries[asked]);
  return withKey(towns, nameKey(name), true);
}

/** Those so named, then those whose names begin so, then those that hold its words. */
function townsLike(text) {
  const [key, holdsWords] = [nameKey(text), holdsWordsOf(text)];
  if (!key) return [];
  const named = townsNamed(text);
  const found = new Set(named);
  // In an address, the town may follow an abbreviation or a postal code: "м. Львів", "80331 München".
  const first = nameKey(text.split(",")[0].replace(/^\s*(?:\p{L}{1,3}\.|смт\s|\d{4,5}\s)/u, ""));
  const tests = [
    (town) => keysOf(town)[0].startsWith(key),
    (town) => key.length > 2 && keysOf(town).some((each) => each.startsWith(key)),
    (town) => key.length > 2 && holdsWords((town.loose ??= looseKey(town.name))),
    (town) => key.length > 3 && keysOf(town).includes(first),
  ];
  for (const test of tests) {
    if (found.size < MOST_SUGGESTED) for (const town of allTowns().filter(test)) found.add(town);
  }
  return [...found].slice(0, Math.max(MOST_SUGGESTED, named.length));
}
