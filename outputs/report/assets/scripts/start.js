// Starting the parts that this run has, and passing what is chosen in one to the others.

const page = {
  chooseLoad(load) {
    this.load = load;
    address.write({ load: load.name });
    this.atlas?.changeLoad(load);
    this.directory?.changeLoad(load);
    if (this.finder) this.finder.show();
    else if (this.atlas) this.showOnMap(this.onMap);
  },

  mark(place) {
    this.atlas.mark(place);
  },

  openStation(station) {
    this.directory.open(station);
    goTo(byId("station-detail"));
  },

  /** A run without surfaces has only stations to show beside its map. */
  showOnMap(station) {
    this.onMap = station;
    this.mark(station);
    show(byId("readout"), station ? stationView(station, this.load) : overview(this.load));
  },

  /** A click always asks for the place where there are surfaces: stations crowd a small screen. */
  clicked(position, station) {
    if (this.finder) this.finder.point(position);
    else if (!station) return;
    else {
      this.directory.open(station);
      this.showOnMap(station);
    }
    const answer = this.finder ? byId("answer") : byId("readout").querySelector(".headline, .warning, h3");
    answer.scrollIntoView({ block: "nearest" });
  },

  restore() {
    const asked = address.read();
    this.atlas?.chooseMode(asked.show);
    this.chooseLoad(loadNamed(asked.load) ?? mappedLoads[0] ?? run.loads[0]);
    this.finder?.restore(asked);
    const station = stationsById.get(asked.station);
    if (station) this.directory.open(station);
    if (this.finder?.place) byId("answer").scrollIntoView({ block: "nearest" });
    else if (station) byId("stations").scrollIntoView();
  },
};

page.atlas = byId("map") && new Atlas(page);
page.finder = byId("place-query") && new Finder(page);
page.directory = byId("station-list") && new Directory(page);
const section = location.hash.includes("=") ? null : byId(location.hash.slice(1));
page.restore();
section?.scrollIntoView();
// A link to the address that the page already has would do nothing.
document.addEventListener(
  "click",
  ({ target }) => target.hash?.includes("=") && target.hash === location.hash && page.restore(),
);
window.addEventListener("hashchange", () => page.restore());
window.addEventListener("beforeprint", () => printedAlone() || page.atlas?.layOutAll());
