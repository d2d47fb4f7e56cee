// Drawing one map on a canvas.

const INK = "#1f2933";
const GRATICULE_STEPS = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60];

/** A zone's path, in degrees. */
function zonePath(outline) {
  if (!outline.path) {
    const east = (longitude) =>
      grid.n_columns * grid.longitude_step < 359 ? wrapped(longitude, grid.middle) : longitude;
    outline.path = new Path2D();
    for (const ring of ringsOf(outline)) {
      for (let k = 0; k < ring.length; k += 2) outline.path[k ? "lineTo" : "moveTo"](east(ring[k]), ring[k + 1]);
    }
  }
  return outline.path;
}

/** Paths in degrees, joined and turned into pixels. */
function inPixels(view, ...paths) {
  const joined = new Path2D();
  for (const path of paths) joined.addPath(path, view.matrix);
  return joined;
}

/** A surface as an image of one pixel per cell. Cells spill into empty neighbours, to reach the border. */
function surfaceImage(load, mode, scale) {
  const image = new ImageData(grid.n_columns, grid.n_rows);
  const values = surfaceOf(load).array(mode);
  const around = [
    [0, 0],
    [0, 1],
    [0, -1],
    [1, 0],
    [-1, 0],
    [1, 1],
    [1, -1],
    [-1, 1],
    [-1, -1],
  ];
  for (let row = 0; row < grid.n_rows; row++) {
    for (let column = 0; column < grid.n_columns; column++) {
      const step = around.find(([up, right]) => grid.cellAt(row + up, column + right) >= 0);
      if (!step) continue;
      const colour = scale.rgb(values[grid.cellAt(row + step[0], column + step[1])]);
      image.data.set([...colour, 255], 4 * (row * grid.n_columns + column));
    }
  }
  const canvas = html("canvas", { width: grid.n_columns, height: grid.n_rows });
  canvas.getContext("2d").putImageData(image, 0, 0);
  return canvas;
}

function paintSurface(pen, view, { load, mode, scale }, region) {
  load.images ??= {};
  load.images[mode] ??= surfaceImage(load, mode, scale);
  pen.save();
  pen.clip(region, "evenodd");
  pen.translate(view.x(grid.longitude(-0.5)), view.y(grid.latitude(-0.5)));
  pen.scale(grid.longitude_step * view.squeeze * view.scale, -grid.latitude_step * view.scale);
  pen.drawImage(load.images[mode], 0, 0);
  pen.restore();
}

/** The extrapolated cells as one path, in degrees: a rectangle for each run along a row. */
function extrapolatedPath(load) {
  const flags = surfaceOf(load).array("extrapolated");
  const isFlagged = (row, column) => flags[grid.cellAt(row, column)] === 1;
  const path = new Path2D();
  for (let row = 0; row < grid.n_rows; row++) {
    for (let column = 0; column < grid.n_columns; column++) {
      const start = column;
      while (isFlagged(row, column)) column++;
      const width = (column - start) * grid.longitude_step;
      if (width) path.rect(grid.longitude(start - 0.5), grid.latitude(row - 0.5), width, grid.latitude_step);
    }
  }
  return path;
}

function stroke(pen, path, colour, width) {
  Object.assign(pen, { strokeStyle: colour, lineWidth: width });
  pen.stroke(path);
}

function paintHatching(pen, view, load, region) {
  const lines = new Path2D();
  for (let x = 0; x < view.width + view.height; x += 10) {
    lines.moveTo(x, 0);
    lines.lineTo(x - view.height, view.height);
  }
  pen.save();
  pen.clip(region, "evenodd");
  pen.clip(inPixels(view, (load.hatching ??= extrapolatedPath(load))));
  stroke(pen, lines, "#ffffff80", 1.6);
  stroke(pen, lines, "#1f293370", 0.6);
  pen.restore();
}

function paintRegion(pen, view, layer) {
  const map = run.site.maps[(layer.load.map ? layer.load : mappedLoads[0]).name];
  const outlines = layer.mode === "code_zone" ? map.code_zones : map.zones;
  const region = inPixels(view, ...outlines.map(zonePath));
  // Filling covers the inner half of this line and all of it between zones, which leaves the border.
  stroke(pen, region, "#3e4c59", 2.6);
  pen.fillStyle = "#f4f6f8";
  pen.fill(region, "evenodd");
  if (!layer.load.map || layer.mode === "change") return;
  if (layer.scale.fills) {
    for (const outline of outlines) {
      pen.fillStyle = layer.scale.fills.get(outline.index + 1);
      pen.fill(inPixels(view, zonePath(outline)), "evenodd");
    }
    stroke(pen, region, "#1f293340", 0.6);
  } else {
    paintSurface(pen, view, layer, region);
  }
  paintHatching(pen, view, layer.load, region);
}

/** Text with a white rim, to be read on any colour. */
function label(pen, text, x, y, align = "left", colour = "#566370") {
  Object.assign(pen, { textAlign: align, strokeStyle: "#ffffffe0", lineWidth: 3, fillStyle: colour });
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
}

function graticule(view) {
  const [corner, opposite] = [view.position(0, view.height), view.position(view.width, 0)];
  const lines = (key, pixels) =>
    multiples(GRATICULE_STEPS.find((step) => step * pixels > 70) ?? 90, corner[key], opposite[key]);
  return {
    parallels: lines("latitude", view.scale).filter((latitude) => Math.abs(latitude) <= 90),
    meridians: lines("longitude", view.scale * view.squeeze),
  };
}

function paintBackground(pen, view) {
  const { parallels, meridians } = graticule(view);
  pen.fillStyle = "#fff";
  pen.fillRect(0, 0, view.width, view.height);
  pen.fillStyle = "#e4e7eb";
  for (const latitude of parallels) pen.fillRect(0, Math.round(view.y(latitude)), view.width, 1);
  for (const longitude of meridians) pen.fillRect(Math.round(view.x(longitude)), 0, 1, view.height);
}

function paintMargins(pen, view) {
  const { parallels, meridians } = graticule(view);
  for (const latitude of parallels.filter((each) => view.y(each) > 34 && view.y(each) < view.height - 40)) {
    label(pen, degrees(latitude, "NS"), 4, view.y(latitude) - 3);
  }
  for (const longitude of meridians.filter((each) => view.x(each) < view.width - 85)) {
    label(pen, degrees(wrapped(longitude), "EW"), view.x(longitude) + 4, 12);
  }
  const km = roundStep((view.kmPerPixel * view.width) / 9);
  const [length, y] = [km / view.kmPerPixel, view.height - 14];
  label(pen, "0", 14, y - 5, "center", INK);
  label(pen, `${number(km)} km`, 14 + length, y - 5, "center", INK);
  pen.fillRect(14, y, length, 5);
  pen.fillStyle = "#fff";
  pen.fillRect(14 + length / 2, y + 1, length / 2 - 1, 3);
  if (run.simulated) label(pen, "SIMULATED DATA", view.width - 8, view.height - 9, "right", "#8a4b00");
}

const dotRadius = (view) =>
  Math.min(Math.max(((grid ? 0.1 : 0.2) * view.width * Math.sqrt(view.zoom)) / Math.sqrt(located.length), 1.6), 4.5);

function paintDot(pen, [x, y], radius, colour) {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  Object.assign(pen, { fillStyle: colour, strokeStyle: "#ffffffb0", lineWidth: 2.6 });
  if (radius > 2) pen.stroke();
  pen.fill();
  Object.assign(pen, { strokeStyle: INK, lineWidth: radius > 2 ? 0.8 : 0.4 });
  pen.stroke();
}

function paintStations(pen, view, { load, scale }) {
  const radius = dotRadius(view);
  for (const station of located.filter(view.shows)) {
    const [found, [x, y]] = [stationValues(load).get(station.station_id), view.pixel(station)];
    if (Number.isFinite(found?.value)) paintDot(pen, [x, y], radius, scale.colour(found.value));
    else if (found) stroke(pen, new Path2D(`M${x - 3} ${y - 3}l6 6m0 -6l-6 6`), INK, 1.2);
  }
}

/** A layer is a quantity with the way it is shown: { load, mode, scale, withStations }. */
function paintMap(canvas, view, layer, density = Math.max(window.devicePixelRatio, 2)) {
  [canvas.width, canvas.height] = [Math.round(view.width * density), Math.round(view.height * density)];
  const pen = canvas.getContext("2d");
  pen.scale(density, density);
  Object.assign(pen, { lineJoin: "round", font: `10px ${getComputedStyle(document.body).fontFamily}` });
  paintBackground(pen, view);
  if (grid) paintRegion(pen, view, layer);
  if (layer.withStations) paintStations(pen, view, layer);
  if (layer.mode === "change") paintChanges(pen, view, layer);
  paintTowns(pen, view);
  paintMargins(pen, view);
}
