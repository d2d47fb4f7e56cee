// The run behind the page: its quantities, stations and grid.

const run = JSON.parse(byId("data").textContent);
run.site = withNaN(run.site);
const tables = new Proxy(run.tables, { get: (packed, name) => new Table(packed[name]) });
const stations = tables.stations.where();
const stationsById = new Map(stations.map((station) => [station.station_id, station]));
const stationLabel = (station) => station.name || station.station_id;
const loadNamed = (name) => run.loads.find((load) => load.name === name);
const mappedLoads = run.loads.filter((load) => load.map);
const loadOptions = (loads) => loads.map((load) => html("option", { value: load.name }, load.title));

/** The characteristic value of each station, by its id. */
function stationValues(load) {
  load.byStation ??= new Map(tables.characteristic.where({ load: load.name }).map((row) => [row.station_id, row]));
  return load.byStation;
}

/** The places at which a present code gives this load a value. */
function codePlaces(load) {
  load.codePlaces ??= tables.code_comparison.where({ load: load.name }).map((row) => ({ ...row, xyz: onGlobe(row) }));
  return load.codePlaces;
}

const KM_PER_DEGREE = 111.19508;
const RADIAN = Math.PI / 180;
const wrapped = (longitude, centre = 0) => longitude + 360 * Math.round((centre - longitude) / 360);

/** The cells that all maps share. Over the date line, longitudes run on past 180. */
class Grid {
  constructor(layout) {
    Object.assign(this, layout);
    this.cells = tables.cells;
    this.positions = new Int32Array(this.n_rows * this.n_columns).fill(-1);
    const [rows, columns] = [this.cells.array("row"), this.cells.array("column")];
    rows.forEach((row, cell) => (this.positions[row * this.n_columns + columns[cell]] = cell));
    this.middle = this.longitude(this.n_columns / 2);
  }

  latitude = (row) => this.south + row * this.latitude_step;
  longitude = (column) => this.west + column * this.longitude_step;

  /** The position of a cell in the tables, or -1 outside the region. */
  cellAt(row, column) {
    const isOnGrid = row >= 0 && row < this.n_rows && column >= 0 && column < this.n_columns;
    return isOnGrid ? this.positions[row * this.n_columns + column] : -1;
  }

  place(cell) {
    const place = this.cells.row(cell);
    return { ...place, cell, latitude: this.latitude(place.row), longitude: this.longitude(place.column) };
  }

  /** The nearest cell, if one is no more than a cell and a half away. */
  nearest(latitude, longitude) {
    const y = (latitude - this.south) / this.latitude_step;
    const x = (wrapped(longitude, this.middle) - this.west) / this.longitude_step;
    let [best, least] = [null, Infinity];
    for (let row = Math.round(y) - 1; row <= Math.round(y) + 1; row++) {
      for (let column = Math.round(x) - 1; column <= Math.round(x) + 1; column++) {
        const [cell, distance] = [this.cellAt(row, column), Math.hypot(row - y, column - x)];
        if (cell >= 0 && distance < least) [best, least] = [this.place(cell), distance];
      }
    }
    return best;
  }
}

const grid = run.grid && new Grid(run.grid);
const surfaceOf = (load) => tables[`grid/${load.name}`];
