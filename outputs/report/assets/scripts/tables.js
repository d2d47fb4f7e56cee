// Reading the tables that packing.py wrote. A column is unpacked when it is first needed.

const ARRAY_TYPES = {
  u1: Uint8Array,
  u2: Uint16Array,
  i2: Int16Array,
  i4: Int32Array,
  f4: Float32Array,
  f8: Float64Array,
};

function unpacked({ type, data, missing }) {
  const text = atob(data);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  const stored = new ARRAY_TYPES[type](bytes.buffer);
  return missing ? new Float32Array(stored).map((value) => (value === missing ? NaN : value)) : stored;
}

/** The rows of an array that was packed row by row. */
function rowsOf(packed, width) {
  const values = unpacked(packed);
  return Array.from({ length: values.length / width }, (_, k) => values.subarray(k * width, (k + 1) * width));
}

/** JSON has null for NaN, and null would count as zero. */
function withNaN(data) {
  if (data === null) return NaN;
  if (typeof data === "object") for (const key of Object.keys(data)) data[key] = withNaN(data[key]);
  return data;
}

class Table {
  constructor({ length, columns } = { length: 0, columns: {} }) {
    this.length = length;
    this.columns = columns;
  }

  /** A column's numbers; for text, the positions of its labels. */
  array(name) {
    const column = this.columns[name];
    if (!column.values) {
      const stored = unpacked(column);
      column.values = stored.length < this.length ? new Float64Array(this.length).fill(stored[0]) : stored;
    }
    return column.values;
  }

  row(position) {
    const row = {};
    for (const [name, { labels }] of Object.entries(this.columns)) {
      const value = this.array(name)[position];
      row[name] = labels ? labels[value] : value;
    }
    return row;
  }

  /** The rows that have all the given values, as objects. */
  where(wanted = {}) {
    if (!this.length) return [];
    const tests = Object.entries(wanted).map(([name, value]) => {
      const { labels } = this.columns[name];
      return [this.array(name), labels ? labels.indexOf(value) : value];
    });
    if (!tests.length) return Array.from({ length: this.length }, (_, k) => this.row(k));
    const [rows, [values, first]] = [[], tests[0]];
    for (let k = values.indexOf(first); k >= 0; k = values.indexOf(first, k + 1)) {
      if (tests.every((test) => test[0][k] === test[1])) rows.push(this.row(k));
    }
    return rows;
  }
}
