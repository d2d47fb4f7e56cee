// What is drawn over a map to steer by and to compare with: towns, the present code's places, the chosen place.

const AREA_PER_TOWN = 11_000;

/** The largest towns in view whose names have room. */
function paintTowns(pen, view) {
  const [taken, { length }] = [[], tables.towns];
  if (!length) return;
  const columns = ["latitude", "longitude", "name", "is_district"];
  const [latitudes, longitudes, names, isDistrict] = columns.map((name) => tables.towns.array(name));
  pen.save();
  pen.font = pen.font.replace("10px", "11px");
  for (let k = 0; k < length && taken.length < (view.width * view.height) / AREA_PER_TOWN; k++) {
    const [x, y] = view.pixel({ latitude: latitudes[k], longitude: longitudes[k] });
    if (isDistrict[k] || x < 5 || x > view.width - 5 || y < 24 || y > view.height - 30) continue;
    const name = run.tables.towns.columns.name.labels[names[k]];
    const width = 6 * name.length;
    const left = x + width + 8 > view.width ? x - width - 5 : x + 5;
    if (taken.some((box) => left < box.right + 16 && box.left < left + width + 16 && Math.abs(y - box.y) < 24))
      continue;
    taken.push({ left, right: left + width, y });
    pen.fillStyle = "#fff";
    pen.fillRect(x - 3, y - 3, 6, 6);
    pen.fillStyle = INK;
    pen.fillRect(x - 2, y - 2, 4, 4);
    label(pen, name, left < x ? x - 5 : left, y + 4, left < x ? "right" : "left", INK);
  }
  pen.restore();
}

function paintChanges(pen, view, { load, scale }) {
  const places = codePlaces(load);
  const radius = clipped((0.2 * view.width * Math.sqrt(view.zoom)) / Math.sqrt(places.length), 2.5, 7);
  for (const place of places) paintDot(pen, view.pixel(place), radius, scale.colour(severityChange(place, load)));
}

/** A copy of the finished map, with a marker on the place. */
function paintMarked(canvas, backdrop, view, place) {
  [canvas.width, canvas.height] = [backdrop.width, backdrop.height];
  const pen = canvas.getContext("2d");
  pen.drawImage(backdrop, 0, 0);
  if (!place) return;
  pen.scale(canvas.width / view.width, canvas.width / view.width);
  const [x, y] = view.pixel(place);
  // A pin stands above the place, and so hides neither its colour nor a town's name.
  const marker = new Path2D(`M${x} ${y - 4}l-6 -13a7 7 0 1 1 12 0z`);
  pen.lineJoin = "round";
  stroke(pen, marker, "#fff", 3);
  pen.fillStyle = "#b3261e";
  pen.fill(marker);
}
