// What stands behind the answer for a place, and what follows from it.

const CODE_REACH_KM = 15;

function designName(row, load) {
  const period = row.kind !== "characteristic" && Number.isFinite(row.return_period_years);
  const kind = row.kind === "return_period" ? `once in ${row.return_period_years} years` : row.kind.replace("_", "-");
  const words = [
    row.quantity !== load.name && row.title,
    kind,
    period && row.kind !== "return_period" && `${row.return_period_years} years`,
    Number.isFinite(row.time_share) && `η\u00a0=\u00a0${row.time_share}`,
  ]
    .filter(Boolean)
    .join(", ");
  return words[0].toUpperCase() + words.slice(1);
}

function designTable(answer, place) {
  const rows = designValues(answer, place);
  if (!rows.length) return null;
  const notesOf = (row) => row.note.split("; ").filter(Boolean);
  const notes = [...new Set(rows.flatMap(notesOf))];
  const cells = (row) => ({
    attributes: { "data-kind": row.kind },
    cells: [
      designName(row, answer.load),
      Number.isFinite(row.value) ? `${number(row.value)} ${row.unit}` : "–",
      [
        row.clause,
        html(
          "sup",
          {},
          notesOf(row).map((note) => `\u00a0${notes.indexOf(note) + 1})`),
        ),
      ],
    ],
  });
  return html(
    "div",
    { id: "design-values" },
    [...new Set(rows.map((row) => row.code))].map((code) => [
      html("h4", {}, `Design values by ${code}`),
      table(["Kind", "Value#", "Clause"], rows.filter((row) => row.code === code).map(cells)),
    ]),
    html(
      "ol",
      { class: "footnotes" },
      notes.map((note) => html("li", {}, note)),
    ),
    aside(
      "These values hold on the ground or at 10 m, before the structure's own coefficients, and include the site's altitude.",
    ),
  );
}

function loadsTable(answers, current, chooseLoad) {
  const own = answers.find((answer) => answer.load === current)?.warnings.map(({ text }) => text) ?? [];
  const rows = answers.map((answer) => {
    const { load, status, characteristic, basis } = answer;
    const others = answer.warnings.filter((each) => !isOfZones(answer, each) && !own.includes(each.text));
    return {
      attributes: { "data-load": load.name, class: load === current ? "current" : "" },
      cells: [
        [
          linkButton(load.title, () => chooseLoad(load)),
          others.map(({ text }) => html("small", { class: "doubt" }, text)),
        ],
        Number.isFinite(characteristic) ? withUnit(characteristic, load) : "–",
        status === "ok" ? basis.replace("_", " ") : status === "unsure" ? "ask the command" : "outside the map",
      ],
    };
  });
  return [html("h4", {}, "Every mapped quantity here"), table(["Quantity", "Value#", "Basis"], rows)];
}

function cityInCode(load, town) {
  const value = town?.inCode?.[load.name];
  if (value === undefined) return null;
  return html(
    "p",
    { id: "present-code" },
    `For comparison, the table of cities in ${run.cities.clause} gives ${withUnit(value, load)} for ${town.name}, `,
    "before any factor for altitude. That figure is from a transcription of the code.",
  );
}

/** What the present code gives at its nearest place, if that is close by. */
function presentCode(load, place) {
  const [near] = nearestOf(codePlaces(load), onGlobe(place), 1);
  if (!(near?.km <= CODE_REACH_KM)) return cityInCode(load, place.town);
  const { place: name, code_value: value, characteristic } = near.item;
  return html(
    "p",
    { id: "present-code" },
    `The present code gives ${withUnit(value, load)} at ${name || "a place"}, ${near.km.toFixed(0)} km from here. `,
    `This map gives ${withUnit(characteristic, load)} there, a change of ${changeText(near.item, load)}.`,
  );
}

function mapNumbers(answer) {
  const { load, value, upper, zone, codeZone } = answer;
  const purpose = Number.isFinite(answer.characteristic) ? " behind this value" : ", not to design with";
  const formula = run.site.maps[load.name].formulas[codeZone.index];
  const rows = [
    ["Best estimate", withUnit(value, load)],
    [`Bound, meant to hold with ${percent(load.map.probability)}`, withUnit(upper, load)],
    [`Zone ${zone.index + 1} of the map`, withUnit(zone.value, load)],
    formula && [
      [`Code zone ${codeZone.index + 1}`, html("small", {}, formulaText(formula, load.map.code_zones[codeZone.index]))],
      Number.isFinite(codeZone.value) ? withUnit(codeZone.value, load) : "–",
    ],
  ];
  return html(
    "details",
    { id: "map-numbers" },
    html("summary", {}, `Estimate, bound and zones${purpose}`),
    table(["What the map gives", "Value#"], rows.filter(Boolean)),
    answer.warnings.filter((each) => isOfZones(answer, each)).map(({ text }) => aside(text)),
  );
}

function nearestStations(load, place, answer, openStation) {
  const measured = () => located.filter((each) => Number.isFinite(stationValues(load).get(each.station_id)?.value));
  const near =
    answer?.near?.map(({ id, km }) => ({ item: stationsById.get(id), km })) ??
    nearestOf(
      measured().map((each) => ({ ...each, xyz: onGlobe(each) })),
      onGlobe(place),
      3,
    );
  const rows = near
    .filter(({ item }) => item)
    .map(({ item, km }) => {
      const found = stationValues(load).get(item.station_id);
      const name = linkButton(stationLabel(item), () => openStation(item));
      return [[name, doubtMarks(found)], km.toFixed(0), number(item.elevation_m), number(found?.value)];
    });
  const headings = ["Station", "km#", "Height, m#", `${unitOf(load) || "Value"}#`];
  return rows.length && html("div", { id: "nearest" }, html("h4", {}, "Nearest stations"), table(headings, rows));
}

/** For each load, its characteristic value and then its design values. */
function siteRows(answers, place) {
  const { latitude, elevation_m } = place;
  const site = {
    name: place.town ? townLabel(place.town) : "",
    latitude,
    longitude: tidy(wrapped(place.longitude)),
    elevation_m,
  };
  return answers.flatMap((answer) => {
    const { load, characteristic, basis } = answer;
    const row = (own) => ({
      ...site,
      load: load.name,
      ...{ quantity: load.name, code: "", kind: "characteristic", return_period_years: NaN, time_share: NaN },
      ...{ value: characteristic, unit: load.unit, clause: "", characteristic_basis: basis ?? "", note: "" },
      ...own,
    });
    const said = { ok: answer.warnings.map(({ text }) => text).join(" "), outside: "outside the mapped region" };
    return [
      row({ note: said[answer.status] ?? "the page cannot work this map out; use loadatlas site" }),
      ...designValues(answer, place).map(({ title, value, ...design }) =>
        row({ ...design, value: Number(value.toPrecision(6)) }),
      ),
    ];
  });
}

/** `actions` has chooseLoad, openStation and print. */
function placeDetails(answers, load, place, actions) {
  if (answers.every(({ status }) => status === "outside")) return null;
  const answer = answers.find((each) => each.load === load);
  return [
    answer?.status === "ok" && [presentCode(load, place), designTable(answer, place), mapNumbers(answer)],
    (answers.length > 1 || !answer) && loadsTable(answers, load, actions.chooseLoad),
    nearestStations(load, place, answer, actions.openStation),
    html(
      "p",
      { class: "actions" },
      button("Download CSV", () => downloadCsv(`loads at ${placeTitle(place)}`, siteRows(answers, place))),
      button("Print this site", actions.print),
    ),
    aside("The same from the command line:"),
    html("code", {}, siteCommand(place)),
  ];
}
