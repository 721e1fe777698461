"""Run sweeps of leader elections, and read their results as polars frames.

    import elect

    results = elect.run(algorithm="lavault", n=[100, 10_000], trials=500)
    results.summary

All the work is done by the `elect` command, which comes with this package.
"""

from ._command import Error, InputError, UnfinishedError
from ._figures import Figure
from ._results import Results, load, run

__all__ = ["Error", "Figure", "InputError", "Results", "UnfinishedError", "load", "run"]
