import click

from netcore.cli.serve import dashboard_module


@click.command()
def command() -> None:
    """Run background jobs for the servers that share KNOCKON_REDIS_URL."""
    dashboard_module("server.worker").work()
