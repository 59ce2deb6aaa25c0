"""``serve``."""

import errno
import gc
import socket
import threading
from pathlib import Path

import click

from weldcheck.cli.options import rule_folders_option

LOOPBACK = "127.0.0.1"
# A fixed port, since the browser keeps its work by the page's address.
USUAL_PORT = 8713


@click.command()
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=USUAL_PORT,
    metavar="N",
    help=f"Listen on this port, not {USUAL_PORT}; 0 takes a free one.",
)
@click.option("--no-browser", is_flag=True, help="Only print the page's address.")
@rule_folders_option
def serve(port: int, no_browser: bool, rule_folders: tuple[Path, ...]) -> int:
    """Classify and check joints on a page in your browser.

    Only this computer can reach the page. Ctrl-C ends it.
    """
    import webbrowser

    import uvicorn

    from weldcheck.assessment.project.runs import Options
    from weldcheck.cli.settings import read_settings, settings_file
    from weldcheck.digests import recording
    from weldcheck.page.engine import Engine
    from weldcheck.page.server import application

    with _listening(port) as listener:
        with recording({}) as files:
            settings = read_settings(settings_file([]))
        options = Options(
            strict=settings.strict,
            max_utilisation=settings.max_utilisation,
            rule_folders=(*settings.rule_folders, *rule_folders),
            defaults=settings.facts,
            files=files,
        )
        port = listener.getsockname()[1]
        app = application(Engine(options), port, lambda: server.should_exit)
        server: uvicorn.Server = uvicorn.Server(
            uvicorn.Config(app, log_level="error", lifespan="off", ws="none")
        )
        address = f"http://{LOOPBACK}:{port}/"
        click.echo(f"The page is at {address}\nPress Ctrl-C to end it.")
        if not no_browser:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        # A single run hardly collects its garbage, but this process may live for days.
        gc.freeze()
        gc.set_threshold(100_000, 20, 20)
        server.run([listener])
    return 0


def _listening(port: int) -> socket.socket:
    try:
        listener = socket.create_server((LOOPBACK, port))
    except OSError as error:
        in_use = error.errno == errno.EADDRINUSE
        reason = "is in use, perhaps by another `weldcheck serve`" if in_use else "is not allowed"
        message = f"port {port} {reason}. Choose another with --port, or a free one with --port 0."
        raise click.ClickException(message) from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
