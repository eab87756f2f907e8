"""Twenty practice days in one process, with a second floor following the journal as a console's does."""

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


def run(folder, rounds, tickets):
    said = subprocess.run([sys.executable, "-m", __name__, folder / "days.db"], capture_output=True, check=True).stdout
    sizes = [int(line) / 1024 for line in said.split()]
    last, second = sizes[-1], sizes[1]
    row(
        f"Memory after {DAYS} practice days",
        f"{last:.0f} MB",
        f"after two {second:.0f} MB",
        f"{last / second:.2f}x",
        last <= second * NOISE,
    )


if __name__ == "__main__":
    with Station(Path(sys.argv[1]), "simulated", clerk="bench", source="console") as station:
        practice, screens = PracticeFloor(station, 1), Replica(Journal(Path(sys.argv[1]), read_only=True))
        for _ in range(DAYS):
            work_a_day(station, practice, MINUTES)
            screens.catch_up()
            print(Path("/proc/self/status").read_text().split("VmRSS:")[1].split()[0])
            station.submit("day")
