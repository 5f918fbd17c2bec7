"""Chooses the tables of a run: a shipped dialect, and a site's changes to it."""
