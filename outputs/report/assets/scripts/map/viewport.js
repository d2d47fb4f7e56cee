// What part of the world the map shows. The projection is equirectangular, true at the middle latitude.

const MOST_ZOOM = 64;
const located = stations.filter((each) => Math.abs(each.latitude) <= 90 && Number.isFinite(each.longitude));

/** The box around the grid, or else around the stations, with the widest empty stretch of longitude outside. */
function mappedRegion() {
  if (grid) {
    const [south, north] = [-0.5, grid.n_rows - 0.5].map(grid.latitude);
    const [west, east] = [-0.5, grid.n_columns - 0.5].map(grid.longitude);
    return { south, north, west, east };
  }
  const sorted = located.map((each) => wrapped(each.longitude)).sort((a, b) => a - b);
  const gaps = sorted.map((longitude, k) => longitude - (k ? sorted[k - 1] : sorted.at(-1) - 360));
  const widest = extent(gaps)[1];
  const west = sorted[gaps.indexOf(widest)];
  const [south, north] = extent(located.map((each) => each.latitude));
  return { south: south - 0.1, north: north + 0.1, west: west - 0.1, east: west + 360 - widest + 0.1 };
}

class Viewport {
  constructor(width) {
    const { south, north, west, east } = mappedRegion();
    this.home = { latitude: (south + north) / 2, longitude: (west + east) / 2 };
    this.squeeze = Math.max(Math.cos(this.home.latitude * RADIAN), 0.1);
    this.span = { x: 1.14 * (east - west) * this.squeeze, y: 1.16 * (north - south) };
    this.centre = this.home;
    this.zoom = 1;
    this.resize(width);
  }

  resize(width) {
    this.width = width;
    this.height = Math.round(width * Math.min(Math.max(this.span.y / this.span.x, 0.55), 0.95));
  }

  /** Pixels per degree of latitude. */
  get scale() {
    return this.zoom * Math.min(this.width / this.span.x, this.height / this.span.y);
  }

  unwrapped = (longitude) => wrapped(longitude, this.home.longitude);
  x = (longitude) => this.width / 2 + (longitude - this.centre.longitude) * this.squeeze * this.scale;
  y = (latitude) => this.height / 2 - (latitude - this.centre.latitude) * this.scale;
  pixel = ({ latitude, longitude }) => [this.x(this.unwrapped(longitude)), this.y(latitude)];

  shows = (place) => {
    const [x, y] = this.pixel(place);
    return x > 2 && x < this.width - 2 && y > 2 && y < this.height - 2;
  };

  position(x, y) {
    return {
      latitude: this.centre.latitude - (y - this.height / 2) / this.scale,
      longitude: this.centre.longitude + (x - this.width / 2) / this.scale / this.squeeze,
    };
  }

  /** From degrees of longitude and latitude to pixels. */
  get matrix() {
    return new DOMMatrix([this.scale * this.squeeze, 0, 0, -this.scale, this.x(0), this.y(0)]);
  }

  get kmPerPixel() {
    return (KM_PER_DEGREE * Math.cos(this.centre.latitude * RADIAN)) / this.squeeze / this.scale;
  }

  /** As near to a place as keeps the region in view. */
  centreOn({ latitude, longitude }) {
    const near = (value, home, span) => {
      const reach = (span / 2) * (1 - 1 / this.zoom);
      return Math.min(Math.max(value, home - reach), home + reach);
    };
    this.centre = {
      latitude: near(latitude, this.home.latitude, this.span.y),
      longitude: near(this.unwrapped(longitude), this.home.longitude, this.span.x / this.squeeze),
    };
  }

  zoomBy(factor, place) {
    this.zoom = Math.min(Math.max(this.zoom * factor, 1), MOST_ZOOM);
    this.centreOn(place ?? this.centre);
  }
}
