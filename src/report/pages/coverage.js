"use strict";
const search = document.getElementById("search");
const found = document.getElementById("found");
const filters = [...document.querySelectorAll(".filters button")];
const items = [...document.querySelectorAll("[data-state]")];
const isOn = (button) => button.getAttribute("aria-pressed") === "true";
const shownCells = () => [...document.querySelectorAll(".cell:not([hidden])")];

function matches(item, query) {
  const name = item.querySelector("code").textContent;
  const operands = item.querySelector(".operands")?.textContent.split(" ") ?? [];
  return name.includes(query) || query.split(/\s+/).every((word) => operands.includes(word));
}

function show() {
  const query = search.value.trim();
  const states = filters.filter(isOn).map((button) => button.value);
  for (const item of items) {
    const inState = states.length === 0 || states.includes(item.dataset.state);
    item.hidden = !inState || !matches(item, query);
  }
  for (const group of document.querySelectorAll(".group, details")) {
    group.hidden = !group.querySelector("[data-state]:not([hidden])");
  }
  const all = document.querySelectorAll(".cell").length;
  const isFiltered = query !== "" || states.length > 0;
  found.textContent = isFiltered ? `${shownCells().length} of ${all} builtins` : "";
}

search.addEventListener("input", show);
for (const button of filters) {
  button.addEventListener("click", () => {
    button.setAttribute("aria-pressed", !isOn(button));
    show();
  });
}

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
  const close = document.querySelector("aside:target .close");
  if (event.key === "/" && event.target !== search) {
    search.focus();
  } else if (event.key === "Escape" && close) {
    close.click();
  } else if (step && event.target.matches?.(".cell")) {
    const cells = shownCells();
    cells[cells.indexOf(event.target) + step]?.focus();
  } else {
    return;
  }
  event.preventDefault();
});
