"""Finds the history of a title, and shows it as text or as a picture."""
