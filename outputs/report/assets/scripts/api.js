// Sending the examples on the page of the HTTP API.

const MOST_SHOWN = 20_000;

async function reply({ dataset, elements: { address, body } }) {
  const sent = body ? { body: body.value, headers: { "Content-Type": "application/json" } } : {};
  // Relative to this page, so that it works below a proxy's prefix too.
  const response = await fetch(`./${address.value.replace(/^\/+/, "")}`, { method: dataset.method, ...sent });
  const kind = response.headers.get("Content-Type") ?? "";
  const text = kind.includes("json")
    ? JSON.stringify(await response.json(), null, 2)
    : `A file of ${counted((await response.blob()).size, "byte")}, of the type ${kind}.`;
  return `Status ${response.status}\n${text.slice(0, MOST_SHOWN)}${text.length > MOST_SHOWN ? "\n… and more." : ""}`;
}

for (const form of document.querySelectorAll(".example")) {
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const text = await reply(form).catch((error) => `No answer: ${error.message}`);
    show(form.querySelector("pre"), text).hidden = false;
  });
}
