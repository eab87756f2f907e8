"""obo, obo demo and obo drill."""

from typer import Context, Typer

from obo_console.cli.options import Book, Clerk


def console(context: Context, book: Book = None, clerk: Clerk = None) -> None:
    """The book clerk's workstation. With no command, it opens the console."""


def register(app: Typer) -> None:
    app.callback(invoke_without_command=True)(console)
