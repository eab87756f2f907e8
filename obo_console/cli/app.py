"""The commands, in the order that --help lists them."""

from typer import Typer

from obo_console.cli import console, show, tickets
from obo_console.cli.options import examples

app = Typer(
    pretty_exceptions_enable=False, rich_markup_mode=None, context_settings={"help_option_names": ["-h", "--help"]}
)

app.callback(invoke_without_command=True, epilog=examples("obo demo", "obo --book post6.db --clerk JD"))(
    console.console
)
app.command(epilog=examples("obo run morning.obo", "autoquote | obo run - --book post6.db --json"))(tickets.run)
app.command(epilog=examples("obo do 'sell 20 IBM JUN04 90C @3.20 firm=551'", "obo do 'endorse T1' --json"))(tickets.do)
app.command(epilog=examples("obo show triggers", "obo show book IBM 90C --at 09:31:05", "obo show order S1"))(show.show)
app.command(epilog=examples("obo tickets", "obo tickets rfq"))(tickets.tickets)
app.command(epilog=examples("obo config"))(show.config)
