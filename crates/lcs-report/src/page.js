"use strict";
const byId = (id) => document.getElementById(id);

function filterWith(input, items) {
  input.addEventListener("input", () => {
    const wanted = input.value.toLowerCase();
    for (const item of items) item.hidden = !item.textContent.toLowerCase().includes(wanted);
  });
}

const table = byId("files");
const rows = [...table.tBodies[0].rows];
const heads = [...table.tHead.rows[0].cells];
filterWith(byId("file-filter"), rows);
heads.forEach((head, column) => {
  const button = document.createElement("button");
  button.append(...head.childNodes);
  head.append(button);
  button.addEventListener("click", () => {
    const before = head.getAttribute("aria-sort");
    const ascends = before ? before === "descending" : column === 0;
    heads.forEach((other) => other.removeAttribute("aria-sort"));
    head.setAttribute("aria-sort", ascends ? "ascending" : "descending");
    const compare = ({ cells: x }, { cells: y }) =>
      column === 0
        ? x[0].textContent.localeCompare(y[0].textContent, undefined, { numeric: true })
        : x[column].dataset.value - y[column].dataset.value;
    table.tBodies[0].append(...[...rows].sort((x, y) => (ascends ? compare(x, y) : compare(y, x))));
  });
});

const list = byId("documents");
if (list) {
  const articles = [...list.children];
  filterWith(byId("filter"), articles);
  byId("order").addEventListener("change", ({ target: { value: key } }) => {
    list.append(...[...articles].sort((x, y) => y.dataset[key] - x.dataset[key]));
  });
}
for (const controls of document.querySelectorAll(".controls")) controls.hidden = false;
