// The form that asks for a place, and the answer beside it. The two never show different places.

/** The height is the one typed, or else the town's, or else the terrain's. */
function sitePlace({ latitude, longitude }, town, typedHeight) {
  const isCoarse = run.site.has_terrain && !run.site.terrain;
  const sources = {
    typed: typedHeight,
    town: town?.elevation_m,
    terrain: terrainHeight({ latitude, longitude }),
    cell: isCoarse ? Math.round(grid.nearest(latitude, longitude)?.elevation_m) : NaN,
  };
  const known = Object.entries(sources).filter(([, each]) => Number.isFinite(each));
  const [heightSource, elevation_m = NaN] = known[0] ?? [];
  const ground_m = known.find(([source]) => source !== "typed")?.[1] ?? NaN;
  const isHeightGiven = Boolean(heightSource) && heightSource !== "terrain";
  // Without the terrain at hand, a guess from the stations could be milder than the command's answer.
  const lacksHeight = isCoarse && !heightSource;
  return { latitude, longitude, town, elevation_m, ground_m, heightSource, isHeightGiven, lacksHeight };
}

/** A summit or an airfield is no town, but may have a station. */
function stationHint(text) {
  const holdsWords = holdsWordsOf(text);
  const found = located.filter((station) => holdsWords(looseKey(stationLabel(station))));
  if (found.length !== 1) return "";
  const [station] = found;
  const position = [station.latitude, station.longitude].map((degrees) => degrees.toFixed(4)).join(", ");
  const height = Number.isFinite(station.elevation_m) ? `, at a height of ${Math.round(station.elevation_m)} m` : "";
  return ` The station ${stationLabel(station)} is at ${position}${height}.`;
}

class Finder {
  /** `page` has load, chooseLoad, openStation, mark and printPlace. */
  constructor(page) {
    this.page = page;
    [this.where, this.height, this.choices] = ["place-query", "place-height", "place-choices"].map(byId);
    byId("place-form").addEventListener("submit", (event) => {
      event.preventDefault();
      this.submit();
    });
    this.where.addEventListener("input", () => this.suggest());
    this.height.addEventListener("input", () => {
      this.isHeightUsed = false;
      if (this.target) this.answer();
    });
    byId("place-form").addEventListener("keydown", (event) => this.keydown(event));
  }

  /** A height that served one place is not carried over to the next. */
  forget() {
    if (this.isHeightUsed) this.height.value = "";
    Object.assign(this, { target: null, isHeightUsed: false });
    show(this.choices);
    this.withoutAnswer();
  }

  withoutAnswer(...message) {
    this.place = null;
    this.height.placeholder = "optional";
    show(byId("answer"), message);
    address.write({ town: null, lat: null, lon: null, height: null });
    this.page.mark(null);
    this.showDetails();
  }

  offer(towns) {
    const choice = (town) =>
      button([townLabel(town), html("small", {}, whereabouts(town, 2).join(" · "))], () => {
        this.choose(town, town);
        this.where.focus({ preventScroll: true });
      });
    show(
      this.choices,
      towns.map((town) => html("li", {}, choice(town))),
    );
  }

  suggest() {
    this.forget();
    if (!looksLikePosition(this.where.value)) this.offer(townsLike(this.where.value));
  }

  keydown(event) {
    const stops = [this.where, ...this.choices.querySelectorAll("button")];
    const [at, step] = [stops.indexOf(event.target), { ArrowDown: 1, ArrowUp: -1 }[event.key]];
    if (at < 0) return;
    if (step) {
      event.preventDefault();
      stops[at + step]?.focus();
    } else if (event.key === "Escape") {
      this.where.focus();
      show(this.choices);
    }
  }

  refusing(attempt) {
    try {
      attempt();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.withoutAnswer(warning(error.message));
    }
  }

  submit() {
    const text = this.where.value.trim();
    this.refusing(() => {
      if (this.target) return this.answer();
      if (!text) throw new Refusal("Type a town, or a latitude and a longitude.");
      if (looksLikePosition(text)) return this.choose(positionOf(text));
      const [named, like] = [townsNamed(text), townsLike(text)];
      if (named.length === 1) return this.choose(named[0], named[0]);
      this.offer(named.length ? named : like);
      if (named.length) throw new Refusal(`${named.length} places are called "${text}". Choose one from the list.`);
      if (like.length)
        throw new Refusal(`No town is called just "${text}". Choose one from the list, or give a position.`);
      throw new Refusal(
        `No town called "${text}" is known in the mapped region. Give the latitude and longitude.${stationHint(text)}`,
      );
    });
    if (this.place) byId("answer").scrollIntoView({ block: "nearest" });
  }

  choose({ latitude, longitude }, town = null) {
    if (this.isHeightUsed) this.height.value = "";
    this.target = { position: { latitude, longitude }, town };
    this.where.value = town ? townLabel(town) : positionText({ latitude, longitude });
    show(this.choices);
    this.answer();
  }

  /** From a click or a key on the map. */
  point({ latitude, longitude }) {
    const rounded = (value) => Number(value.toFixed(4));
    this.choose({ latitude: rounded(clipped(latitude, -90, 90)), longitude: rounded(wrapped(longitude)) });
  }

  restore({ lat, lon, height = "", town: name }) {
    const position = { latitude: Number(lat || NaN), longitude: Number(lon || NaN) };
    Object.assign(this, { isHeightUsed: false }).height.value = height;
    this.where.value = name ?? "";
    if (isOnEarth(position)) {
      const isHere = (town) => town.name === name && positionText(town) === positionText(position);
      return this.choose(position, name ? allTowns().find(isHere) : null);
    }
    this.forget();
    if (name) this.submit();
  }

  answer() {
    this.refusing(() => {
      const [{ position, town }, height] = [this.target, heightOf(this.height.value)];
      const place = sitePlace(position, town, height);
      this.answers = mappedLoads.map((load) => siteAnswer(load, place));
      if (place.lacksHeight && this.answers.some(({ status }) => status !== "outside")) {
        throw new Refusal("This page does not hold the height of the ground here. Type the site's height.");
      }
      Object.assign(this, { place, isHeightUsed: true });
      this.height.placeholder = Number.isFinite(place.elevation_m) ? place.elevation_m : "optional";
      const typed = Number.isFinite(height) ? this.height.value.trim() : null;
      address.write({ town: town?.name ?? null, lat: place.latitude, lon: place.longitude, height: typed });
      this.page.mark(place);
      this.show();
    });
  }

  show() {
    const { place, page } = this;
    if (place) {
      const answer = this.answers.find((each) => each.load === page.load);
      show(byId("answer"), placeHeading(place), answer ? valueHeadline(answer, place) : noMapWarning(page.load));
    }
    this.showDetails();
  }

  showDetails() {
    const { place, page } = this;
    const actions = {
      chooseLoad(load) {
        page.chooseLoad(load);
        goTo(byId("answer"));
      },
      openStation: (station) => page.openStation(station),
      print: () => printAlone(byId("maps")),
    };
    show(byId("readout"), place ? placeDetails(this.answers, page.load, place, actions) : overview(page.load));
  }
}
