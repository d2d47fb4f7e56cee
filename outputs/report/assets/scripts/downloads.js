// Handing a table to the reader as a CSV file.

/** Text that a spreadsheet would run as a formula gets an apostrophe, as in the run's own CSV files. */
function csvCell(value) {
  if (typeof value === "number") return Number.isFinite(value) ? String(value) : "";
  const text = String(value ?? "").replace(/^(?=\s*[=+\-@]|[\t\r])/, "'");
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Each row names its run, since the file will part from the page. */
function downloadCsv(name, rows) {
  const labelled = rows.map((row) => ({ ...row, run_id: run.run_id, simulated: run.simulated }));
  const columns = [...new Set(labelled.flatMap(Object.keys))];
  const lines = [columns, ...labelled.map((row) => columns.map((column) => row[column]))];
  // The mark at the start tells Excel that the file is UTF-8.
  const text = `\ufeff${lines.map((cells) => cells.map(csvCell).join(",")).join("\n")}\n`;
  const href = URL.createObjectURL(new Blob([text], { type: "text/csv" }));
  html("a", { href, download: `${name.replace(/[^\p{L}\p{N}.]+/gu, "-").slice(0, 80)}.csv` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
