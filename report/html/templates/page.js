"use strict";

function setUpPicker(picker) {
  const menu = picker.querySelector("select");
  const panels = [...picker.querySelectorAll(".pick")];
  const points = panels.map((_, index) => document.getElementById(`point-${index}`));
  const pick = (picked) => {
    menu.value = picked;
    panels.forEach((panel, index) => (panel.hidden = index !== picked));
    points.forEach((point, index) => point.classList.toggle("picked", index === picked));
    // SVG paints in document order, and points may overlap.
    points[picked]?.parentNode.append(points[picked]);
  };
  points.forEach((point, index) => {
    const tip = document.createElementNS(point.namespaceURI, "title");
    tip.textContent = menu.options[index + 1].text;
    point.prepend(tip);
    point.addEventListener("click", () => pick(index));
  });
  menu.addEventListener("change", () => pick(Number(menu.value)));
  pick(Number(menu.value));
}

const collator = new Intl.Collator("en", { numeric: true });

// A cell of "before → after" sorts by its "after". One with no number goes last either way.
const figureOf = (text) => parseFloat(text.split("→").pop().replace(/[~,]/g, ""));

function sortBy(header) {
  const body = header.closest("table").tBodies[0];
  const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of header.parentNode.cells) other.removeAttribute("aria-sort");
  header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const keyed = [...body.rows].map((row) => [row.cells[header.cellIndex].textContent, row]);
  keyed.sort(([one], [other]) => {
    if (!header.classList.contains("figure")) return sign * collator.compare(one, other);
    const [a, b] = [figureOf(one), figureOf(other)];
    return isNaN(a) - isNaN(b) || sign * (a - b) || 0;
  });
  for (const [, row] of keyed) body.append(row);
}

function setUpSorting(header) {
  const button = document.createElement("button");
  button.title = "Sort";
  button.append(...header.childNodes);
  button.addEventListener("click", () => sortBy(header));
  header.append(button);
}

document.querySelectorAll("#picker").forEach(setUpPicker);
document.querySelectorAll(".sortable th").forEach(setUpSorting);
