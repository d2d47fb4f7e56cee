// Printing the whole page unfolded, or one part of it alone.

let unfolded = [];
const printedAlone = () => document.querySelector(".alone");

function printAlone(part) {
  printedAlone()?.classList.remove("alone");
  part.classList.add("alone");
  window.print();
}

window.addEventListener("beforeprint", () => {
  unfolded.push(...document.querySelectorAll("details:not([open])"));
  for (const details of unfolded) details.open = true;
});
window.addEventListener("afterprint", () => {
  for (const details of unfolded) details.open = false;
  unfolded = [];
  printedAlone()?.classList.remove("alone");
});

for (const control of document.querySelectorAll(".sheet .print")) {
  control.hidden = false;
  control.addEventListener("click", () => printAlone(control.closest(".sheet")));
}
