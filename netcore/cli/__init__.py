"""The `knockon` command. Each subcommand is the `command` of one module in this folder."""

import errno
import gc
import io
import os
import stat
import sys
from importlib import import_module
from types import ModuleType
from typing import Any

import click

from netcore import disk
from netcore.cores import all_cores
from netcore.errors import AmbiguousError, KnockonError
from netcore.version import __version__

COMMANDS = (
    "serve",
    "bank",
    "limits",
    "cascade",
    "modules",
    "structure",
    "stress",
    "policy",
    "changes",
    "markets",
    "simulate",
    "crises",
    "import",
    "fetch",
    "datasets",
    "losses",
    "scenarios",
    "export",
    "report",
    "worker",
)


class Refusal(click.ClickException):
    exit_code = 2


class Commands(click.Group):
    """Loads only the command that was asked for, and turns our errors into one message."""

    def main(self, *arguments: Any, **options: Any) -> Any:
        _allow_every_letter()
        return super().main(*arguments, **options)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        module = "import_" if cmd_name == "import" else cmd_name
        return import_for_good(f"netcore.cli.{module}").command

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        own = ("--help", "-h", "--version")
        serves = not args or (args[0].startswith("-") and args[0] not in own)
        return super().parse_args(ctx, ["serve", *args] if serves else args)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            with all_cores():
                return super().invoke(ctx)
        except AmbiguousError as error:
            from netcore.cli.findings import remedies

            raise Refusal("\n".join([str(error), *remedies(error.ways)])) from error
        except KnockonError as error:
            raise Refusal(str(error)) from error
        except OSError as error:
            if _is_closed_pipe(error):
                # The reader, such as `head`, has all it wants; keep Python's last flush quiet.
                os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
                return None
            where = f"{error.filename}: " if error.filename else ""
            raise Refusal(f"{where}{disk.cause(error)}") from error


def import_for_good(name: str) -> ModuleType:
    """The libraries' objects last until the end, so no time is spent seeking garbage among them."""
    if name in sys.modules or not gc.isenabled():
        return import_module(name)
    gc.disable()
    try:
        return import_module(name)
    finally:
        gc.freeze()
        gc.enable()


def _allow_every_letter() -> None:
    """On Windows, what is redirected is in a code page that has no λ, nor many a bank's name."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")


def _is_closed_pipe(error: OSError) -> bool:
    """Windows calls it an invalid argument."""
    if disk.ON_WINDOWS and error.errno == errno.EINVAL and not error.filename:
        return stat.S_ISFIFO(os.fstat(sys.stdout.fileno()).st_mode)
    return isinstance(error, BrokenPipeError)


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="knockon")
def main() -> None:
    """Who is exposed to whom, what happens if one fails, and what would stop it.

    With no command, opens the dashboard.
    """
