"use strict";
const byId = id => document.getElementById(id);
const within = (root, selector) => [...root.querySelectorAll(selector)];
const cards = within(document, "article");

// Returns one of the texts that come with the page in its language, with numbers in its placeholders.
const WORDING = JSON.parse(byId("signing").dataset.texts);
const wording = (name, numbers) =>
  WORDING[name].replace(/\{(\w+)\}/g, (_, key) => numbers[key].toLocaleString(document.documentElement.lang));

// Marking. A PICA line has its number in data-line, and each cell of MARC names its lines in data-from.

let held = null;

function counterparts(spot) {
  const row = spot.closest(".row"), card = row.closest("article");
  if (row.matches(".line")) {
    const cells = within(card, `[data-from~="${row.dataset.line}"]`);
    return {cells, rows: [...new Set(cells.map(cell => cell.closest(".row")))]};
  }
  const cells = spot === row ? within(row, "[data-from]") : [spot];
  const numbers = new Set(cells.flatMap(cell => cell.dataset.from.split(" ")));
  return {cells, rows: within(card, ".line").filter(line => numbers.has(line.dataset.line))};
}

function mark(spot) {
  for (const node of within(document, ".marked, .touched")) node.classList.remove("marked", "touched");
  const {cells, rows} = spot ? counterparts(spot) : {cells: [], rows: []};
  for (const cell of cells) cell.classList.add("marked");
  for (const row of spot ? [spot.closest(".row"), ...rows] : []) row.classList.add("touched");
  peek(rows);
}

// In a long record the other side may be out of sight. Then it is repeated at the foot of the window.
function peek(rows) {
  const top = byId("controls").getBoundingClientRect().bottom;
  const unseen = rows.filter(row => {
    const box = row.getBoundingClientRect();
    return box.bottom < Math.min(top, innerHeight / 2) || box.top > innerHeight - 12;
  });
  const copies = unseen.slice(0, 6).map(row => row.cloneNode(true));
  for (const copy of copies) for (const name of ["id", "tabindex"]) copy.removeAttribute(name);
  byId("peek").replaceChildren(...copies);
  byId("peek").hidden = !copies.length;
}

const spotAt = node => node.closest?.("main code [data-from], main .row") ?? null;
let pointedAt = null;

// Scrolling moves rows under a mouse that lies still, and that must not take the mark from the keyboard.
document.addEventListener("mouseover", event => {
  const place = `${event.screenX} ${event.screenY}`;
  if (!event.isTrusted || place !== pointedAt) mark(spotAt(event.target) ?? held);
  pointedAt = place;
});
document.addEventListener("focusin", event => mark(held = event.target.closest(".row")));
document.addEventListener("focusout", () => mark(held = null));

const firstChoice = group => group.querySelector(":checked") ?? group.querySelector("input");

document.addEventListener("keydown", event => {
  const row = event.target;
  if (!row.matches(".row") || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  const side = row.matches(".line") ? ".line" : ".field";
  const column = () => within(document, `main ${side}`).filter(other => other.checkVisibility());
  const step = by => { const rows = column(); return rows[rows.indexOf(row) + by]; };
  const across = () => counterparts(row).rows[0];
  const buttons = () => firstChoice(row.closest("article").querySelector("footer"));
  const next = {
    ArrowDown: () => step(1), ArrowUp: () => step(-1), [side === ".line" ? "ArrowRight" : "ArrowLeft"]: across,
    Enter: buttons,
  }[event.key]?.();
  if (event.key === "Escape") mark(held = null);
  if (next) {
    event.preventDefault();
    next.scrollIntoView({block: "nearest"});
    next.focus();
  }
});

// Filtering

const TAG = /^(\d{3}[\da-z@]?(\/\d+)?|ldr|e\d{3})$/;
const folded = text => text.normalize("NFD").replace(/[\p{M}‹›]|(?<![^\s!])@/gu, "").toLowerCase();
const hasTag = (node, tag) => node.dataset.tags.toLowerCase().split(" ").includes(tag);
const verdictOf = card => card.querySelector("footer :checked")?.value;
const knownTags = new Set(within(document, "[data-tags]").flatMap(node => node.dataset.tags.toLowerCase().split(" ")));
const texts = new Map();
const KINDS = {
  "": () => true,
  findings: card => /error|warning/.test(card.dataset.findings ?? ""),
  unmapped: card => card.querySelector(".unmapped"),
  open: card => !verdictOf(card),
  query: card => verdictOf(card) === "query",
};

function textOf(card) {
  if (!texts.has(card)) {
    texts.set(card, folded(within(card, "h3, header p, code, .note").map(node => node.textContent).join("\n")));
  }
  return texts.get(card);
}

// A word is a tag if the sheet has such a tag, and else text. A record must have all the words.
function filter() {
  const words = byId("search").value.toLowerCase().split(/\s+/).filter(Boolean);
  const tags = words.filter(word => TAG.test(word) && knownTags.has(word));
  const wanted = words.filter(word => !tags.includes(word)).map(folded);
  for (const card of cards) {
    const rows = within(card, ".row");
    for (const row of rows) row.classList.toggle("found", tags.some(tag => hasTag(row, tag)));
    card.hidden = !(KINDS[byId("kind").value](card)
      && tags.every(tag => rows.some(row => hasTag(row, tag))) && wanted.every(word => textOf(card).includes(word)));
  }
  showCounts();
}

function showCounts() {
  const visible = cards.filter(card => !card.hidden).length;
  const [right, queried] = ["right", "query"].map(value => cards.filter(card => verdictOf(card) === value).length);
  const records = wording(visible < cards.length ? "some" : "all", {visible});
  byId("shown").textContent = `${records} · ${wording("marked", {marked: right + queried})}`;
  byId("tally").textContent = wording("tally", {right, queried, open: cards.length - right - queried});
}

// A link may lead to a record that the filter hides, or to an item that is folded away.
document.addEventListener("click", event => {
  const target = byId(event.target.closest("a[href^='#']")?.hash.slice(1));
  if (target?.closest("article")?.hidden) {
    byId("search").value = byId("kind").value = "";
    filter();
  }
  target?.closest("details")?.setAttribute("open", "");
});

// The sign-off lists the queries and the other remarks.

const remarkOf = card => card.querySelector(".remark").textContent.trim();
const create = (name, properties) => Object.assign(document.createElement(name), properties);

function listEntry(card) {
  const entry = create("li");
  const title = create("a", {href: `#${card.id}`, textContent: card.querySelector("h3").textContent, dir: "auto"});
  const facts = create("span", {className: "muted", textContent: card.querySelector("header p").textContent});
  const remark = create("p", {textContent: remarkOf(card) || wording("noRemark"), dir: "auto"});
  remark.classList.toggle("muted", !remarkOf(card));
  entry.append(title, " ", facts, remark);
  return entry;
}

function showSignOff() {
  const queried = cards.filter(card => verdictOf(card) === "query");
  const remarked = cards.filter(card => verdictOf(card) !== "query" && remarkOf(card));
  byId("queries").replaceChildren(...queried.map(listEntry));
  byId("remarks").replaceChildren(...remarked.map(listEntry));
  showCounts();
}

// The browser stores each mark under the ID of the sheet and the name of its control.

const controls = within(document, "[type=radio], [data-name]");
const storageKey = name => `pica3marc-proof ${byId("signing").dataset.sheet} ${name}`;
let isAtRisk = false;

// Runs a function on the storage. If the browser refuses, the page says so and the result is false.
function withStorage(use) {
  try {
    use(localStorage);
    return true;
  } catch {
    byId("no-storage").hidden = false;
    return false;
  }
}

function store(name, value) {
  if (!withStorage(storage => storage.setItem(storageKey(name), value))) isAtRisk = true;
  showSignOff();
}

// A control with nothing in the storage keeps what the file has, since a saved copy comes with marks.
function restoreMarks() {
  withStorage(storage => {
    for (const control of controls) {
      const value = storage.getItem(storageKey(control.name ?? control.dataset.name));
      if (value === null) continue;
      if (control.matches("input")) control.checked = control.value === value;
      else if (control.textContent !== value) control.textContent = value;
    }
  });
  showSignOff();
}

function tryStorage(storage) {
  storage.setItem(storageKey("trial"), "");
  storage.removeItem(storageKey("trial"));
}

document.addEventListener("input", ({target}) => {
  if (target.closest("#controls")) filter();
  else if (target.matches("input")) store(target.name, target.value);
  else store(target.dataset.name, target.innerText);
});
for (const button of within(document, ".clear")) {
  button.onclick = () => {
    const choice = firstChoice(button.parentElement);
    choice.focus();
    choice.checked = false;
    store(choice.name, "");
  };
}
// The same sheet may be open in another tab.
addEventListener("storage", restoreMarks);
addEventListener("beforeunload", event => { if (isAtRisk) event.preventDefault(); });

// A saved copy holds the marks in the page itself. It gets an ID of its own, so that the marks which a browser
// has stored for the original do not replace them.

function withMarks() {
  for (const radio of within(document, "[type=radio]")) radio.defaultChecked = radio.checked;
  const copy = document.documentElement.cloneNode(true);
  for (const card of within(copy, "article")) card.hidden = false;
  copy.querySelector("#no-storage").hidden = true;
  copy.querySelector("#signing").dataset.sheet = crypto.getRandomValues(new Uint32Array(4)).join("-");
  return `<!DOCTYPE html>\n${copy.outerHTML}`;
}

byId("save").onclick = () => {
  const ending = `-${wording("fileSuffix")}`;
  const name = decodeURIComponent(location.pathname.split("/").pop()).replace(/\.html?$/i, "") || "proof";
  const href = URL.createObjectURL(new Blob([withMarks()], {type: "text/html"}));
  create("a", {href, download: `${name}${name.endsWith(ending) ? "" : ending}.html`}).click();
  isAtRisk = false;
};

byId("controls").hidden = false;
withStorage(tryStorage);
restoreMarks();
mark(null);
filter();
