"""The parts of scripts/bench."""


class BenchError(Exception):
    """A mistake in the call or in its files, told to the user without a traceback."""
