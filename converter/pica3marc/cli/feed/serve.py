"""The command `pica3marc feed serve`."""

from typing import Annotated

from typer import Option

from pica3marc.cli.common.console import say
from pica3marc.reporting.findings import Error

from .shared import StorePath

_LONGEST_BODY_BYTES = 1024 * 1024


def serve(
    path: StorePath,
    host: Annotated[str, Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, Option(min=0, max=65535, metavar="N", help="0 picks a free port.")] = 8080,
    name: Annotated[str, Option(help="The name of the repository.")] = "pica3marc feed",
    admin_email: Annotated[
        str, Option(metavar="ADDRESS", help="The contact address that harvesters see.")
    ] = "nobody@example.org",
    namespace: Annotated[str, Option(help="Identifiers are oai:NAMESPACE:IDN. Use your domain name.")] = "pica3marc",
    base_url: Annotated[
        str | None, Option(metavar="URL", help="The public address, if the server is behind a proxy.")
    ] = None,
    page_size: Annotated[int, Option(min=1, metavar="N", help="Records in one response.")] = 200,
) -> None:
    """Serve the store as a read-only OAI-PMH 2.0 repository at /oai."""
    try:
        from waitress.server import create_server
    except ImportError:
        raise Error(
            "`feed serve` needs the extra pica3marc[feed]; in the source folder, run: pip install '.[feed]'"
        ) from None
    from pica3marc.feed import wsgi_app

    application = wsgi_app(
        path, name=name, admin_email=admin_email, namespace=namespace, base_url=base_url, page_size=page_size
    )
    try:
        server = create_server(application, host=host, port=port, max_request_body_size=_LONGEST_BODY_BYTES)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise Error(f"cannot listen on {host}:{port}: {cause}") from None
    is_ipv6 = ":" in host
    host_in_url = f"[{host}]" if is_ipv6 else host
    actual_port = getattr(server, "effective_port", port)
    say(f"Serving http://{host_in_url}:{actual_port}/oai")
    server.run()
