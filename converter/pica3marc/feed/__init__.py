"""A MARC feed: a store that turns repeated exports into deltas, and OAI-PMH on top of it.

The store is one SQLite file. Read first how it is kept:

    schema              its tables
    store               the published MARC records and their datestamps
    sources             the PICA text of each record; `stored_catalogue` resolves links against these
    conversion_cache    which records need not be converted again; `release` tells when all must be
    settings            the options that every update uses
    connections         transactions for readers and for the writer

Then `updating`, which runs the steps of an update:

    load_export         puts the export into the store; its workers run `identifying`
    publishing          converts what has changed and stores the new MARC; its workers run `converting`
    delta               lists the records to send; `encoding` turns them into bytes

`oai/` serves the store to harvesters.
"""

from .oai.application import wsgi_app

__all__ = ["wsgi_app"]
