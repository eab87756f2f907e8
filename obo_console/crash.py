"""What is said, and kept, when the program itself is at fault."""

import time
import traceback

from obo_console import settings
from obo_console.market.errors import OboError


def report_crash(error: BaseException) -> str:
    log = settings.log_folder() / f"crash-{time.strftime('%Y%m%d-%H%M%S')}.log"
    try:
        settings.write_private(log, "".join(traceback.format_exception(error)))
        details = f"The details are in {log}"
    except OboError:
        details = f"The details could not be written to {log}"
    return f"OBO Console met a fault of its own and stopped. The book is safe: all that was shown is stored. {details}"
