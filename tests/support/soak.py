import os


def seeds(quick, full):
    """`make soak` runs the full number. A failure's test id has its seed."""
    return range(full if os.environ.get("OBO_SOAK") else quick)
