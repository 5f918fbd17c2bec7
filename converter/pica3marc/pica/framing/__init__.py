"""Cuts text into frames, with one module for each family of notations."""
