import subprocess
import sys
import time
from statistics import median, quantiles

OBO = (sys.executable, "-m", "obo_console")


def timed(work):
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def process(*command):
    done = subprocess.run(list(map(str, command)), stdout=subprocess.DEVNULL)
    assert done.returncode == 0, command


def interleaved(rounds, *trials):
    """Each trial gives its own seconds. The medians come back in their order."""
    return [median(each) for each in zip(*([trial() for trial in trials] for _ in range(rounds)), strict=True)]


def p95(values):
    return quantiles(values, n=20)[-1]


def row(work, ours, reference="", ratio="", reached=None):
    verdict = "" if reached is None else "reached" if reached else "MISSED"
    print(f"{work:<46}{ours:>12}  {reference:<28}{ratio:>7}  {verdict}", flush=True)


def against(work, ours, name, reference, most=None):
    ratio = ours / reference
    row(work, f"{ours:.3f} s", f"{name} {reference:.3f} s", f"{ratio:.2f}x", None if most is None else ratio <= most)
