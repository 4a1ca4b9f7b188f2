"""The entry point."""

from typing import Annotated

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


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        typer.echo(f"headrace {version('headrace')}")
        raise typer.Exit


@cli.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Show the version.")] = False,
) -> None:
    pass


def main() -> None:
    cli()
