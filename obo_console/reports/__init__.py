"""The end-of-day pack: each report is defined once, from the stored events, and serves every format."""

from obo_console.reports.folder import write
from obo_console.reports.formats import FORMATS, chosen
from obo_console.reports.formats.text import as_text
from obo_console.reports.pack import Pack, Report, build

__all__ = ["FORMATS", "Pack", "Report", "as_text", "build", "chosen", "write"]
