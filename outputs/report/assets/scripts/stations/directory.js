// The searchable list of stations, with the chosen one beside it. The list is one stop for the Tab key.

const MOST_LISTED = 200;
const LIST_KEYS = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10, Home: -MOST_LISTED, End: MOST_LISTED };
const collator = new Intl.Collator("en", { numeric: true });

class Directory {
  constructor(page) {
    this.loads = run.loads.filter((load) => load.has_stations);
    this.load = this.loads[0];
    show(byId("station-load"), loadOptions(this.loads));
    this.byName = [...stations].sort((a, b) => collator.compare(stationLabel(a), stationLabel(b)));
    byId("station-load").addEventListener("input", (event) => page.chooseLoad(loadNamed(event.target.value)));
    for (const id of ["station-search", "station-filter", "station-order"]) {
      byId(id).addEventListener("input", () => {
        this.list();
        this.share();
      });
    }
    byId("station-list").addEventListener("keydown", (event) => this.keydown(event));
  }

  changeLoad(load) {
    if (load.has_stations) this.load = load;
    byId("station-load").value = this.load.name;
    this.list();
  }

  foundAt = (station) => stationValues(this.load).get(station.station_id);
  hasValue = (station) => Number.isFinite(this.foundAt(station)?.value);

  matches() {
    const [query, passes] = [byId("station-search").value.trim(), STATION_FILTERS[byId("station-filter").value]];
    const holdsWords = holdsWordsOf(query);
    const isNamed = (each) => holdsWords((each.key ??= `${looseKey(each.name)} ${looseKey(each.station_id)}`));
    const sign = byId("station-order").value === "severity" ? (this.load.is_minimum ? 1 : -1) : 0;
    return this.byName
      .filter((each) => passes(this.foundAt(each)) && (!query || isNamed(each)))
      .map((station) => [station, this.hasValue(station) ? sign * this.foundAt(station).value : 1e300])
      .sort((a, b) => a[1] - b[1])
      .map(([station]) => station);
  }

  row(station) {
    const found = this.foundAt(station);
    const name = linkButton(stationLabel(station), () => {
      this.pick(station);
      if (window.matchMedia("(max-width: 59.99rem)").matches) byId("station-detail").scrollIntoView();
    });
    const id = stationLabel(station) !== station.station_id && html("small", {}, station.station_id);
    return [[name, doubtMarks(found), id], number(found?.value), range(found?.lower, found?.upper)];
  }

  /** A station that the reader has picked stays open while it matches, even beyond the end of the list. */
  list() {
    const found = this.matches();
    this.listed = found.slice(0, MOST_LISTED);
    const isKept = found.includes(this.picked);
    if (isKept && !this.listed.includes(this.picked)) this.listed = [this.picked, ...this.listed.slice(0, -1)];
    const headings = ["Station", `${unitOf(this.load) || "Value"}#`, "95 % interval#"];
    const more = found.length > MOST_LISTED ? `; ${MOST_LISTED} are listed. Search to find the others` : "";
    show(
      byId("station-list"),
      aside(`${this.load.title}: ${counted(found.length, "station")}${more}.`),
      found.length &&
        table(
          headings,
          this.listed.map((station) => this.row(station)),
        ),
    );
    this.choose(isKept ? this.picked : this.listed[0]);
  }

  get buttons() {
    return [...byId("station-list").querySelectorAll("button")];
  }

  choose(station) {
    this.chosen = station;
    this.buttons.forEach((control, k) => {
      const isChosen = this.listed[k] === station;
      Object.assign(control, { tabIndex: isChosen ? 0 : -1, ariaCurrent: String(isChosen) });
      control.closest("tr").classList.toggle("current", isChosen);
    });
    show(byId("station-detail"), station ? stationView(station, this.load) : aside("No station matches."));
  }

  share() {
    this.picked = this.chosen;
    address.write({ station: this.chosen?.station_id ?? null });
  }

  pick(station) {
    this.choose(station);
    this.share();
  }

  /** From the map or the address, whatever the list shows. */
  open(station) {
    byId("station-search").value = "";
    byId("station-filter").value = "all";
    this.picked = stationsById.get(station.station_id);
    this.list();
    this.share();
    const row = byId("station-list").querySelector(".current");
    row.closest(".fitted").scrollTop = row.offsetTop - 3 * row.offsetHeight;
  }

  keydown(event) {
    if (!(event.key in LIST_KEYS) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    const next = clipped(this.listed.indexOf(this.chosen) + LIST_KEYS[event.key], 0, this.listed.length - 1);
    this.pick(this.listed[next]);
    this.buttons[next].focus();
  }
}
