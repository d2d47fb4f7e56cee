// Building elements. Strings become text nodes, never markup.

const byId = (id) => document.getElementById(id);

/** Children may be nested in arrays; those that are false, null or empty are left out. */
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else node.setAttribute(name, value);
  }
  node.replaceChildren(...children.flat(Infinity).filter(Boolean));
  return node;
}

const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
const show = (node, ...children) => fill(node, {}, children);

const aside = (...text) => html("p", { class: "aside" }, text);
const button = (words, click, attributes = {}) => html("button", { type: "button", click, ...attributes }, words);
const linkButton = (words, click, attributes = {}) => button(words, click, { class: "link", ...attributes });
const warning = (...text) => html("p", { class: "warning" }, text);

/** Four significant digits, but every digit before the point, as the command line prints them. */
function number(value) {
  if (!Number.isFinite(value)) return "–";
  const size = Math.abs(value);
  if (size >= 1e6) return value.toFixed(0).replace(/\B(?=(\d{3})+$)/g, "\u202f");
  return size >= 1e3 ? value.toFixed(0) : String(Number(value.toPrecision(4)));
}

const range = (low, high) => (Number.isFinite(low + high) ? `${number(low)} to ${number(high)}` : "–");
const unitOf = (load) => (load.unit === "1" ? "" : load.unit);
const titled = (load) => [load.title, unitOf(load)].filter(Boolean).join(", ");
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
const degrees = (value, sides) => `${Number(Math.abs(value).toFixed(5))}° ${sides[Number(value < 0)]}`;

/** A heading that ends in "#" stands over numbers. A row is its cells, or { cells, attributes }. */
function table(headings, rows) {
  const align = headings.map((heading) => (heading.endsWith("#") ? { class: "n" } : {}));
  const head = headings.map((heading, k) => html("th", { scope: "col", ...align[k] }, heading.replace(/#$/, "")));
  const body = rows.map((row) =>
    html(
      "tr",
      row.attributes ?? {},
      (row.cells ?? row).map((cell, k) => html("td", align[k], cell)),
    ),
  );
  const parts = [html("thead", {}, html("tr", {}, head)), html("tbody", {}, body)];
  return html("div", { class: "fitted" }, html("table", {}, parts));
}

const clipped = (value, low, high) => Math.min(Math.max(value, low), high);
const sum = (values) => values.reduce((total, value) => total + value, 0);

/** The lowest and highest of the finite values. */
function extent(values) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (Number.isFinite(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  return [low, high];
}

/** The smallest of 1, 2 or 5 times a power of ten that is not below a size. */
function roundStep(size) {
  const power = 10 ** Math.floor(Math.log10(size));
  return power * [1, 2, 5, 10].find((factor) => factor * power >= size * 0.999999);
}

function multiples(step, low, high) {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, k) => (first + k) * step);
}
