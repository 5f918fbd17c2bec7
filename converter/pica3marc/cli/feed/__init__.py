"""`pica3marc feed`, with a module for each of its commands. `sending` ends both `update` and `rebuild`."""

from typer import Typer

from . import export, serve, show, update

feed = Typer(help="Publish a MARC feed: deltas from repeated exports, and OAI-PMH.", no_args_is_help=True)
for command in (update.update, update.rebuild, export.export, show.show, serve.serve):
    feed.command()(command)
