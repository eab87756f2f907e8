"""One HTML page that needs no other file, and prints."""

from pathlib import Path

from obo_console.market.text import counted, plain
from obo_console.reports.formats.charts import charts
from obo_console.reports.formats.rows import PROVISIONAL, Meter, printed
from obo_console.reports.pack import Pack

MOST_ROWS = 10_000  # Of one report. A browser labours over more, and the page says when there are.


def write(pack: Pack, folder: Path, meter: Meter) -> None:
    from jinja2 import Environment, PackageLoader, StrictUndefined

    environment = Environment(
        loader=PackageLoader(__package__, "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {"counted": counted, "plain": plain, "grouped": "{:,}".format}
    page = environment.get_template("page.html").generate(
        pack=pack, charts=charts(pack), printed=printed, most=MOST_ROWS, provisional=PROVISIONAL, zip=zip
    )
    with (folder / "pack.html").open("w", encoding="utf-8", newline="") as file:
        file.writelines(page)
    meter.add(sum(len(report.rows) for report in pack.reports))
