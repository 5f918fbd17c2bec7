"""Turns the raw text of one record into a `Record`."""
