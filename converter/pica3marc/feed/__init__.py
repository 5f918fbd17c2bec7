"""A MARC feed: a store that turns repeated exports into deltas, and OAI-PMH on top of it."""

from .oai import wsgi_app

__all__ = ["wsgi_app"]
