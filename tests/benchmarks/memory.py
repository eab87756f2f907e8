"""Twenty practice days in one process, with a second floor following the journal as a console's does."""

import gc
import subprocess
import sys
from pathlib import Path

from obo_console.journal.replica import Replica
from obo_console.journal.store import Journal
from obo_console.practice.floor import PracticeFloor
from obo_console.station import Station
from tests.benchmarks.measure import row
from tests.support.practice import work_a_day

DAYS, MINUTES = 20, 120
NOISE = 1.05
ROOM = 1.1  # For orders carried overnight, new months and bounded caches. A block kept a ticket would give 10.


def run(folder, rounds, tickets):
    said = subprocess.run([sys.executable, "-m", __name__, folder / "days.db"], capture_output=True, check=True).stdout
    days = [tuple(map(int, line.split())) for line in said.splitlines()]
    (early_size, early_blocks, early_live), (size, blocks, live) = days[1], days[-1]
    row(
        f"Memory after {DAYS} practice days",
        f"{size // 1024} MB",
        f"after two {early_size // 1024} MB",
        f"{size / early_size:.2f}x",
        size <= early_size * NOISE,
    )
    row("  series and orders then live", f"{live:,}", f"after two {early_live:,}")
    growth = blocks / early_blocks
    row("  Python's allocated blocks", f"{blocks:,}", f"after two {early_blocks:,}", f"{growth:.2f}x", growth <= ROOM)


if __name__ == "__main__":
    with Station(Path(sys.argv[1]), "simulated", clerk="bench", source="console") as station:
        practice, screens = PracticeFloor(station, 1), Replica(Journal(Path(sys.argv[1]), read_only=True))
        for _ in range(DAYS):
            work_a_day(station, practice, MINUTES)
            screens.catch_up()
            gc.collect()
            resident = Path("/proc/self/status").read_text().split("VmRSS:")[1].split()[0]
            print(resident, sys.getallocatedblocks(), len(station.floor.series) + len(station.floor.orders.live))
            station.submit("day")
