"""Each piece of work beside its reference, interleaved. docs/performance.md has the method and the figures."""
