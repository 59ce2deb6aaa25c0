"""The command line. A command's module is imported when it is named, and its work when it runs."""

import gc
import os
import sys
from importlib import import_module

import click

from weldcheck.cli.signals import Stopping
from weldcheck.cli.streams import guarded_streams
from weldcheck.cli.windows import expanded
from weldcheck.findings import InputError, did_you_mean
from weldcheck.version import __version__

COMMANDS = {
    "check": "checking",
    "audit": "checking",
    "compare": "comparing",
    "serve": "serving",
    "details": "catalogues",
    "explain": "explaining",
    "rules": "rule_files",
    "fit": "fitting",
    "evidence": "fitting",
    "init": "init",
    "schema": "init",
}
"""Each command's module, in the order of the help."""

BAD_INPUT = 2
INTERRUPTED = 130


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = getattr(
            import_module(f"{__name__}.{COMMANDS[cmd_name]}"), cmd_name
        )
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name = args[0]
        if name not in COMMANDS and not ctx.resilient_parsing:
            for_a_design = "." in name and f"To check it: weldcheck check {name}"
            if hint := did_you_mean(name, COMMANDS) or for_a_design:
                ctx.fail(f"No such command {name!r}. {hint}")
        return super().resolve_command(ctx, args)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, "--version", prog_name="weldcheck")
def weldcheck() -> None:
    """Check the fatigue design of welded joints, and audit their classes.

    The exit code is 0 if every joint passes, 1 if one does not, and 2 for bad input.
    """


def run() -> int:
    """The program. It owns the process, so it may spare it what a library could not."""
    # Starting threads for linear algebra and searching for plugins take longer than a check.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    # A large design is millions of objects, which the collector would walk again and again.
    gc.set_threshold(10_000_000, 1000, 1000)
    # Workers must not import a file that happens to lie among the designs.
    os.environ["PYTHONSAFEPATH"] = "1"
    stopping = Stopping()
    try:
        exit_code = main()
    except KeyboardInterrupt:
        exit_code = INTERRUPTED
    gc.freeze()
    return stopping.exit_code or exit_code


def main(arguments: list[str] | None = None) -> int:
    """Run a command, and give its exit code."""
    if arguments is None:
        arguments = sys.argv[1:]
        if sys.platform == "win32":
            arguments = list(expanded(arguments))
    with guarded_streams():
        return _exit_code(arguments)


def _exit_code(arguments: list[str]) -> int:
    """Python would exit 1 on a crash, which here means a failed joint."""
    try:
        return int(weldcheck.main(arguments, "weldcheck", standalone_mode=False) or 0)
    except click.ClickException as error:
        error.show()
    except InputError as error:
        from weldcheck.cli.output import show_findings

        show_findings(error.findings)
    except (click.Abort, KeyboardInterrupt):
        click.echo("Interrupted.", err=True)
        return INTERRUPTED
    except Exception as error:
        if os.environ.get("WELDCHECK_DEBUG"):
            raise
        print(f"error: weldcheck itself failed, so there is no verdict: {error!r}", file=sys.stderr)
        print("Please report it; WELDCHECK_DEBUG=1 shows where.", file=sys.stderr)
    return BAD_INPUT
