// The interactive map: its controls, the pointer and the keyboard.

const ARROWS = { ArrowUp: [1, 0], ArrowDown: [-1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const ZOOM_KEYS = { "+": 2, "=": 2, "-": 0.5 };
const [DRAG_PIXELS, KEY_PIXELS, PRINT_WIDTH] = [8, 6, 700];

const layerOf = (load, mode, withStations) => ({ load, mode, withStations, scale: colourScale(load, mode) });

/** Whether a quantity's map can be shown in this way. */
const hasMode = (load, mode) =>
  Boolean(load.map) && { code_zone: load.map.code_zones.length, change: codePlaces(load).length }[mode] !== 0;

class Atlas {
  constructor(page) {
    this.page = page;
    this.canvas = byId("map");
    this.backdrop = html("canvas", {});
    this.view = new Viewport(this.canvas.clientWidth || PRINT_WIDTH);
    this.modes = [...byId("map-mode").querySelectorAll("input")];
    show(byId("map-load"), loadOptions([...mappedLoads, ...run.loads.filter((load) => !load.map)]));
    this.listen();
  }

  listen() {
    byId("map-load").addEventListener("input", (event) => this.page.chooseLoad(loadNamed(event.target.value)));
    byId("map-mode").addEventListener("input", (event) => {
      address.write({ show: event.target.value });
      this.changeLoad(this.layer.load);
    });
    byId("map-stations").addEventListener("input", () => this.changeLoad(this.layer.load));
    byId("zoom-in").addEventListener("click", () => this.zoom(2));
    byId("zoom-out").addEventListener("click", () => this.zoom(0.5));
    for (const type of ["pointerdown", "pointermove", "click", "keydown"]) {
      this.canvas.addEventListener(type, (event) => this[type](event));
    }
    new ResizeObserver(() => {
      if (!this.canvas.clientWidth || this.canvas.clientWidth === this.view.width) return;
      this.view.resize(this.canvas.clientWidth);
      requestAnimationFrame(() => this.paint());
    }).observe(this.canvas);
  }

  chooseMode(mode) {
    (this.modes.find((each) => each.value === mode) ?? this.modes[0]).checked = true;
  }

  changeLoad(load) {
    byId("map-load").value = load.name;
    for (const each of this.modes) each.parentElement.hidden = !hasMode(load, each.value);
    this.chooseMode(this.modes.find((each) => each.checked && hasMode(load, each.value))?.value);
    const mode = this.modes.find((each) => each.checked).value;
    this.layer = layerOf(load, mode, (byId("map-stations").checked && mode !== "change") || !load.map);
    byId("map-mode").hidden = !load.map;
    byId("map-stations").parentElement.hidden = !load.map || mode === "change";
    show(byId("legend"), legend(this.layer));
    show(byId("map-caption"), caption(this.layer));
    this.paint();
  }

  paint() {
    paintMap(this.backdrop, this.view, this.layer);
    paintMarked(this.canvas, this.backdrop, this.view, this.marked);
  }

  /** Only a place out of view costs a new drawing of the map. */
  mark(place) {
    this.marked = place;
    if (place && this.view.zoom > 1 && !this.view.shows(place)) this.zoom(1);
    else paintMarked(this.canvas, this.backdrop, this.view, place);
  }

  zoom(factor) {
    this.view.zoomBy(factor, this.marked);
    this.canvas.classList.toggle("zoomed", this.view.zoom > 1);
    this.paint();
  }

  stationAt({ offsetX, offsetY }) {
    let [nearest, least] = [null, dotRadius(this.view) + (grid ? 2 : 20)];
    for (const station of this.layer.withStations ? located : []) {
      const [x, y] = this.view.pixel(station);
      const distance = Math.hypot(x - offsetX, y - offsetY);
      if (distance < least && stationValues(this.layer.load).has(station.station_id)) {
        [nearest, least] = [station, distance];
      }
    }
    return nearest;
  }

  pointerdown({ offsetX: x, offsetY: y, pointerId }) {
    this.canvas.setPointerCapture(pointerId);
    this.grip = { x, y, isDrag: false };
  }

  pointermove(event) {
    if (!event.buttons || !this.grip) {
      const station = this.stationAt(event);
      this.canvas.title = station ? `Station ${stationLabel(station)}` : "";
      this.canvas.style.cursor = station && !grid ? "pointer" : "";
      return;
    }
    const [right, down] = [event.offsetX - this.grip.x, event.offsetY - this.grip.y];
    if (this.view.zoom === 1 || (!this.grip.isDrag && Math.hypot(right, down) < DRAG_PIXELS)) return;
    this.grip = { x: event.offsetX, y: event.offsetY, isDrag: true };
    this.view.centreOn(this.view.position(this.view.width / 2 - right, this.view.height / 2 - down));
    this.paint();
  }

  click(event) {
    const wasDrag = this.grip?.isDrag;
    this.grip = null;
    if (!wasDrag) this.page.clicked(this.view.position(event.offsetX, event.offsetY), this.stationAt(event));
  }

  keydown(event) {
    const [factor, step] = [ZOOM_KEYS[event.key], grid && ARROWS[event.key]];
    if (!(factor || step) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    if (factor) return this.zoom(factor);
    const [[x, y], pixels] = [this.view.pixel(this.marked ?? this.view.centre), KEY_PIXELS * (event.shiftKey ? 10 : 1)];
    const [right, down] = [x + pixels * step[1], y - pixels * step[0]];
    this.page.finder.point(this.view.position(clipped(right, 0, this.view.width), clipped(down, 0, this.view.height)));
  }

  /** A figure for every mapped quantity, for paper. */
  layOutAll() {
    const figures = (grid ? mappedLoads : run.loads).map((load) => {
      const [canvas, layer] = [html("canvas", {}), layerOf(load, "zone_value", true)];
      paintMap(canvas, new Viewport(PRINT_WIDTH), layer, 2.5);
      return html("figure", {}, canvas, legend(layer), html("figcaption", {}, caption(layer)));
    });
    show(byId("printed-maps"), figures);
  }
}
