"""The commands, in the order that --help lists them."""

from typer import Typer

from obo_console.cli import console, fix, imports, reports, show, tickets

app = Typer(
    pretty_exceptions_enable=False, rich_markup_mode=None, context_settings={"help_option_names": ["-h", "--help"]}
)
for module in (console, tickets, show, imports, reports, fix):
    module.register(app)
