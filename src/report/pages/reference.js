"use strict";
const search = document.getElementById("search");
const list = document.getElementById("list");
const found = document.getElementById("found");
const bar = document.querySelector(".bar");
const filters = [...document.querySelectorAll(".filters button")];
const everything = [...list.children];
const text = (node) => node?.textContent.toLowerCase() ?? "";

const entries = [...list.querySelectorAll(":scope > article")].map((node) => ({
  node,
  names: [...node.querySelectorAll(".name")].map((name) => name.textContent),
  mnemonic: text(node.querySelector(".mnemonic")),
  about: text(node.querySelector(".about")),
  overloads: node.dataset.takes.split("\n").map((line) => line.split(" ")),
}));

// Each heading with the prose under it, for what the entries do not say.
const passages = [];
for (const node of everything) {
  if (node.matches(".title")) passages.push({ nodes: [], words: "" });
  if (node.matches(".title, .passage") && passages.length > 0) {
    passages.at(-1).nodes.push(node);
    passages.at(-1).words += ` ${text(node)}`;
  }
}

// The ways in which an entry can match, best first. Case matters most: `a` is not `A`.
function rank({ names, mnemonic, about }, typed) {
  const query = typed.trim() || typed;
  const folded = query.toLowerCase();
  const words = folded.split(/\s+/);
  const prose = `${mnemonic} ${about}`;
  const lower = names.map((name) => name.toLowerCase());
  const proseWords = () => prose.split(/[^\p{L}\p{N}]+/u);
  return [
    () => names.includes(query),
    () => lower.includes(folded),
    () => mnemonic === folded,
    () => names.some((name) => name.startsWith(query)),
    () => lower.some((name) => name.includes(folded)),
    // One letter is in every description.
    () => query.length > 1 && words.every((word) => mnemonic.includes(word)),
    () => query.length > 1 && words.every((word) => proseWords().includes(word)),
    () => query.length > 1 && words.every((word) => prose.includes(word)),
  ].findIndex((matches) => matches());
}

const isOn = (button) => button.getAttribute("aria-pressed") === "true";
const chosenTypes = () => filters.filter(isOn).map((button) => button.value);

function show() {
  const query = search.value;
  const types = chosenTypes();
  if (query === "" && types.length === 0) {
    found.textContent = "";
    list.replaceChildren(...everything);
    return;
  }
  const hits = entries
    .filter(({ overloads }) => overloads.some((takes) => types.every((it) => takes.includes(it))))
    .map((entry) => ({ node: entry.node, rank: query === "" ? 0 : rank(entry, query) }))
    .filter((hit) => hit.rank >= 0)
    .sort((a, b) => a.rank - b.rank);
  const words = query.trim().toLowerCase().split(/\s+/);
  const readsProse = types.length === 0 && query.trim().length > 2;
  const guide = passages.filter((it) => readsProse && words.every((word) => it.words.includes(word)));
  list.replaceChildren(...hits.map((hit) => hit.node), ...guide.flatMap((it) => it.nodes));
  found.textContent = `${hits.length} of ${entries.length} entries`;
  if (guide.length > 0) found.textContent += `, and ${guide.length} of the sections`;
  scrollTo(0, 0);
}

function clear() {
  search.value = "";
  for (const button of filters) button.setAttribute("aria-pressed", false);
  show();
}

// Moves the focus to the entry `step` places after the one that has it.
function move(step) {
  const shown = [...list.querySelectorAll(":scope > article")];
  const next = shown[shown.indexOf(document.activeElement.closest("article")) + step];
  if (next) next.querySelector(".name").focus();
  else if (step < 0) search.focus();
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
  const inSearch = event.target === search;
  const inEntry = event.target.closest?.("article");
  if (event.key === "/" && !inSearch) search.select();
  else if (event.key === "Escape") clear();
  else if (event.key === "Enter" && inSearch) move(1);
  else if (event.key === "ArrowDown" && (inSearch || inEntry)) move(1);
  else if (event.key === "ArrowUp" && inEntry) move(-1);
  else return;
  if (event.key === "/" || event.key === "Escape") search.focus();
  event.preventDefault();
});

// A link may lead to something that the search has put away.
function reveal(hash) {
  const id = decodeURIComponent(hash.slice(1));
  if (id === "" || document.getElementById(id)) return;
  clear();
  document.getElementById(id)?.scrollIntoView();
}
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='#']");
  if (link) reveal(link.hash);
  // The overloads of a symbol stand far apart, so the index gathers them.
  const name = link?.matches(".symbols a") && link.textContent;
  if (entries.filter((entry) => entry.names.includes(name)).length > 1) {
    event.preventDefault();
    search.value = name;
    search.focus({ preventScroll: true });
    show();
  }
});
addEventListener("hashchange", () => reveal(location.hash));

const narrow = matchMedia("(max-width: 760px)");
const fold = () => (document.getElementById("contents").open = !narrow.matches);
narrow.addEventListener("change", fold);
fold();
document.getElementById("index").open = !narrow.matches;

const measure = () => document.documentElement.style.setProperty("--bar", `${bar.offsetHeight}px`);
new ResizeObserver(measure).observe(bar);
measure();

// `?q=…` makes the page a search engine that a browser can be taught.
search.value = new URLSearchParams(location.search).get("q") ?? search.value;
if (search.value !== "") show();
