"""The entry point."""

import typer

from app.cli import service
from app.cli.solve import solve

cli = typer.Typer(
    help="Job shop scheduling as a service. Settings are HEADRACE_* environment variables.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
for command in (service.serve, service.api, service.worker, service.migrate, solve):
    cli.command()(command)


def main() -> None:
    cli()
