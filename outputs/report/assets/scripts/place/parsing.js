// Reading a position and a height as people type them. What could mean two things is refused.

class Refusal extends Error {}

const plainSigns = (text) =>
  text
    .replace(/[−–—]/g, "-")
    .replace(/[′’]/g, "'")
    .replace(/″|”|''/g, '"')
    .replaceAll("º", "°")
    .trim();
const decimal = (text) => Number(text.replace(",", "."));

const DECIMAL = String.raw`\d+(?:[.,]\d+)?`;
const ANGLE = new RegExp(
  String.raw`^([NSEW])?\s*([-+])?(${DECIMAL})\s*(?:°\s*(?:(${DECIMAL})\s*'\s*(?:(${DECIMAL})\s*")?)?)?\s*([NSEW])?$`,
);

/** { value, axis }, where a letter of the compass names the axis; null if the text is not one angle. */
function angleOf(text) {
  const [, before, sign, whole, minutes = "0", seconds = "0", after] = ANGLE.exec(text.trim()) ?? [];
  const side = before ?? after;
  if (!whole || (before && after) || (side && sign) || decimal(minutes) >= 60 || decimal(seconds) >= 60) return null;
  const size = decimal(whole) + decimal(minutes) / 60 + decimal(seconds) / 3600;
  const axis = { N: "latitude", S: "latitude", E: "longitude", W: "longitude" }[side];
  return { value: sign === "-" || side === "S" || side === "W" ? -size : size, axis };
}

const looksLikePosition = (text) => /^[(\s]*[NSEW]?[\s+-]*\d/i.test(plainSigns(text)) && !/\p{L}{3}/u.test(text);

function positionOf(typed) {
  const text = plainSigns(typed)
    .toUpperCase()
    .replace(/^\(|\)$/g, "");
  const readings = new Map();
  for (const { index, 0: gap } of text.matchAll(/\s*[,;/]\s*|\s+|(?<=[NS])(?=\d)/g)) {
    const [first, second] = [angleOf(text.slice(0, index)), angleOf(text.slice(index + gap.length))];
    if (!first || !second || (first.axis && first.axis === second.axis)) continue;
    const isTurned = first.axis === "longitude" || second.axis === "latitude";
    const [latitude, longitude] = (isTurned ? [second, first] : [first, second]).map(({ value }) => value);
    readings.set(`${latitude} ${longitude}`, { latitude, longitude });
  }
  if (readings.size !== 1 || /^-?\d+,\d+$/.test(text)) {
    throw new Refusal(
      `"${typed}" cannot be read as one position. Write latitude and longitude as 49.84, 24.03 or 49,84 24,03.`,
    );
  }
  const [position] = readings.values();
  if (!isOnEarth(position)) {
    throw new Refusal(`"${typed}" is no place on the globe. Give the latitude first, and both in degrees.`);
  }
  return { latitude: Number(position.latitude.toFixed(7)), longitude: Number(position.longitude.toFixed(7)) };
}

const isOnEarth = ({ latitude, longitude }) => Math.abs(latitude) <= 90 && longitude >= -180 && longitude <= 360;

/** NaN for an empty field. */
function heightOf(typed) {
  const text = plainSigns(typed)
    .replace(/\s*[mм]$/i, "")
    .replace(/(?<=^\d)\s(?=\d{3})/, "");
  if (!text) return NaN;
  if (/^[1-9][.,]\d{3}$/.test(text)) {
    throw new Refusal(
      `The height "${typed}" could mean metres or thousands of them. Write it in whole metres, as 1200.`,
    );
  }
  if (!new RegExp(`^[-+]?${DECIMAL}$`).test(text))
    throw new Refusal(`The height "${typed}" is not a number of metres.`);
  if (decimal(text) < -500 || decimal(text) > 9000)
    throw new Refusal(`No land lies at ${text} m. Give the height in metres.`);
  return decimal(text);
}
