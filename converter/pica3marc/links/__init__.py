"""Finds the targets of links."""
