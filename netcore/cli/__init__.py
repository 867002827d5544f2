"""The `knockon` command. Each subcommand is the `command` of one module in this folder."""

import os
import sys
from importlib import import_module
from typing import Any

import click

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

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        module = "import_" if cmd_name == "import" else cmd_name
        return import_module(f"netcore.cli.{module}").command

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        own = ("--help", "-h", "--version")
        serves = not args or (args[0].startswith("-") and args[0] not in own)
        return super().parse_args(ctx, ["serve", *args] if serves else args)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except AmbiguousError as error:
            from netcore.cli.findings import remedies

            raise Refusal("\n".join([str(error), *remedies(error.ways)])) from error
        except KnockonError as error:
            raise Refusal(str(error)) from error
        except BrokenPipeError:
            # The reader, such as `head`, has all it wants; keep Python's last flush quiet.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return None
        except OSError as error:
            where = f"{error.filename}: " if error.filename else ""
            raise Refusal(f"{where}{error.strerror or error}") from error


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="knockon")
def main() -> None:
    """Who is exposed to whom, what happens if one fails, and what would stop it.

    With no command, opens the dashboard.
    """
