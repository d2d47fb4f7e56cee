// What is chosen on the page lives after the # of its address, to be reloaded and shared.

const address = {
  read: () => Object.fromEntries(location.hash.includes("=") ? new URLSearchParams(location.hash.slice(1)) : []),

  /** Set these keys, or remove those that are null. */
  write(changes) {
    const kept = Object.entries({ ...address.read(), ...changes }).filter(([, value]) => value !== null);
    try {
      history.replaceState(null, "", `#${new URLSearchParams(kept)}`);
    } catch {
      // A page in a preview pane may not change its address, and browsers limit how often any page does.
    }
  },
};

function goTo(node) {
  node.scrollIntoView();
  node.tabIndex = -1;
  node.focus({ preventScroll: true });
}

// Following a link of the contents would wipe what the address holds.
for (const link of document.querySelectorAll("nav a")) {
  link.addEventListener("click", (event) => {
    event.preventDefault();
    goTo(byId(link.hash.slice(1)));
  });
}
