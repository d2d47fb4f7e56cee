// The answer for a place: one number to design with, its basis and its warnings.

const withUnit = (value, load) => `${number(value)} ${unitOf(load)}`.trim();
const positionText = ({ latitude, longitude }) => `${latitude}, ${tidy(wrapped(longitude))}`;
const placeTitle = (place) => (place.town ? townLabel(place.town) : whereabouts(place, 5)[0]);
const HEIGHT_SOURCES = {
  typed: "as you gave it",
  town: "the town's own",
  terrain: "from the map's terrain",
  cell: "from a coarse copy of the terrain",
};

/** These warnings concern the zones alone, and stand beside them unless a zone is the basis. */
const isOfZones = (answer, { name }) =>
  ["raised", "milder", "short"].includes(name) && !run.site.maps[answer.load.name].rule.design_by.endsWith("zone");

function siteCommand(place) {
  const height = Number.isFinite(place.elevation_m) ? ` --elevation ${place.elevation_m}` : "";
  return `loadatlas site RESULTS --lat ${place.latitude} --lon ${tidy(wrapped(place.longitude))}${height}`;
}

function placeHeading(place) {
  const source = HEIGHT_SOURCES[place.heightSource];
  const height = Number.isFinite(place.elevation_m) && `${place.elevation_m} m above sea level, ${source}`;
  const facts = [place.town && whereabouts(place, 5)[0], height || "Height not known"];
  return [html("h3", {}, placeTitle(place)), aside(facts.filter(Boolean).join(" · "))];
}

function outsideWarning(place) {
  const map = run.site.maps[mappedLoads[0].name];
  const fitsSwapped = nearestZones(map.zones, { latitude: place.longitude, longitude: place.latitude }, 0).indices
    .length;
  return warning(
    "This place is outside the mapped region, so it has no values.",
    fitsSwapped && " Latitude and longitude look swapped: the other way round, it is on the map.",
  );
}

function valueHeadline(answer, place) {
  const { load, characteristic, basis } = answer;
  if (answer.status === "outside") return outsideWarning(place);
  if (answer.status === "unsure") {
    return [
      warning(
        `${load.title}: this page cannot work the map out as the run did, so it gives no number. Use this command.`,
      ),
      html("code", {}, siteCommand(place)),
    ];
  }
  const role = load.is_designed_with
    ? `${load.is_return_level ? "characteristic " : ""}value, to design with`
    : "not a load";
  const figure = Number.isFinite(characteristic)
    ? [html("b", {}, number(characteristic)), ` ${unitOf(load)}`]
    : html("b", { class: "none" }, "Site study needed");
  const isRough = ["town", "cell"].includes(place.heightSource) && run.site.maps[load.name].trusted.hasElevations;
  const cautions = answer.warnings.filter((each) => !isOfZones(answer, each)).map(({ text }) => text);
  if (isRough) cautions.push("The load changes with height; give the site's own.");
  return [
    html("p", { class: "quantity" }, html("b", {}, load.title), `: ${role}`),
    html("p", { class: "headline" }, figure),
    html("p", { class: "basis" }, `Basis: ${run.site.bases[basis]}.`),
    answer.isOnEdge &&
      aside("The site lies on the very edge between two values. The page takes the more severe; the command may not."),
    cautions.length &&
      html(
        "ul",
        { class: "warning" },
        cautions.map((text) => html("li", {}, text)),
      ),
    nearestDoubt(answer),
  ];
}

/** The nearest station usually counts most in the value, so a doubt about it belongs beside the value too. */
function nearestDoubt({ load, near: [{ id, km }] }) {
  const marks = doubtMarks(stationValues(load).get(id));
  return (
    marks.length &&
    aside(`The nearest station is ${stationLabel(stationsById.get(id))}, ${km.toFixed(0)} km away:`, marks)
  );
}

const noMapWarning = (load) =>
  warning(
    `${load.title} has no map${load.no_map && ` (${load.no_map.replace(/\.$/, "")})`}, so only stations have a value of it.`,
  );
