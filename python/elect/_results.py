"""Runs a sweep, and reads the folder of a finished one."""

import html
import json
import os
import shutil
import tempfile
from collections.abc import Iterable, Mapping
from functools import cached_property
from pathlib import Path

import polars as pl

from ._command import InputError, call
from ._figures import Figure, Figures, read_figure
from ._words import flags, pairs

MANIFEST = "manifest.toml"
SUMMARY = "summary.parquet"

# For a folder of the first release, which has no such file.
TAILS_SCHEMA = {"point": str, "rounds": float, "log2_above": float, "is_upper_bound": bool}


def run(
    config: str | os.PathLike[str] | None = None,
    *,
    out: str | os.PathLike[str] | None = None,
    threads: int | None = None,
    restart: bool = False,
    **keys: object,
) -> "Results":
    """Runs or resumes a sweep, as `elect run` does.

    `keys` are those of a config, such as `algorithm`, `n`, `trials` and `seed`. A list is
    swept, and a dict is a range, a set of constants or a radio. They override the `config`
    file, if there is one. Without `out`, the results go to a folder within `results/`.

    After an interrupt, the same call goes on from where it stopped.
    """
    files = [] if config is None else [os.fspath(config)]
    options = flags(out=out, threads=threads, restart=restart)
    reply = call("run", *options, "--", *files, *pairs(keys))
    return load(reply.folder if out is None else out)


def load(folder: str | os.PathLike[str]) -> "Results":
    """Opens the folder of a finished run, and writes nothing to it."""
    return Results(folder)


class Results:
    """A finished run. It shows as its table."""

    folder: Path
    """Where its files are."""

    summary: pl.DataFrame
    """A row for each point."""

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self.folder = Path(folder).absolute()
        # The command checks the folder, and warns of rows that have since been corrected.
        self._table = call("table", str(self.folder)).output.rstrip("\n")
        self._summary_bytes = (self.folder / SUMMARY).read_bytes()
        self.summary = pl.read_parquet(self._summary_bytes)

    @cached_property
    def trials(self) -> pl.DataFrame:
        """A row for each trial. They are all read into memory, on first use."""
        parts = sorted(self._path("trials").glob("*.parquet"))
        trials = read(parts) if parts else pl.DataFrame()
        wanted = self.summary["trials"].sum()
        if trials.height != wanted:
            raise InputError(
                f"{self.folder} holds {trials.height:,} trials, and its summary is of "
                f"{wanted:,}; run its config again to restore them"
            )
        return trials

    @cached_property
    def tails(self) -> pl.DataFrame:
        """A row for each step of a computed tail of the time."""
        path = self._path("tails.parquet")
        return read([path]) if path.exists() else pl.DataFrame(schema=TAILS_SCHEMA)

    @cached_property
    def distributions(self) -> pl.DataFrame:
        """A row for each bin of a histogram."""
        return read([self._path("distributions.parquet")])

    @cached_property
    def figures(self) -> list[Figure]:
        """The figures that every run gets."""
        # Drawn from a copy, since the folder may be read-only, and its pictures old or absent.
        with tempfile.TemporaryDirectory() as scratch:
            copy = Path(scratch, self.folder.resolve().name)
            copy.mkdir()
            for name in (MANIFEST, SUMMARY):
                if self._path(name).exists():
                    shutil.copyfile(self._path(name), copy / name)
            call("plot", "--", copy.name, cwd=scratch)
            return Figures(read_figure(png) for png in sorted(copy.glob("figures/*.png")))

    def plot(self, **options: object) -> Figure:
        """A figure of your own, as `elect plot` draws it.

        The options are its flags, such as `x="log log n"`, `kind="tail"` and `y_scale="log"`.
        `where` is a dict, such as `{"n": [100, 1000], "epsilon": "..0.5"}`.
        """
        if "out" in options:
            raise InputError("out: write the figure with plot(…).save(path)")
        words = flags(**options)

        def write(path: Path) -> str:
            return call("plot", str(self._path()), *words, *flags(out=path)).output

        with tempfile.TemporaryDirectory() as scratch:
            png = Path(scratch, "figure.png")
            output = write(png)
            if options.get("no_caption"):
                print(output, end="")
            return Figure(" ".join(["plot", *words]), png.read_bytes(), write)

    def table(
        self,
        *,
        columns: Iterable[str] | None = None,
        where: Mapping[str, object] | None = None,
        sort: Iterable[str] | None = None,
        format: str = "text",
    ) -> str:
        """The summary as `elect table` prints it: "text", "csv", "markdown" or "latex"."""
        options = flags(columns=columns, where=where, sort=sort, format=format)
        return call("table", str(self._path()), *options).output

    def fit(
        self, law: str, *, metric: str | None = None, along: Iterable[str] | None = None
    ) -> pl.DataFrame:
        """The verdict of `elect fit` on a growth law, in a row for each series."""
        options = flags(law=law, metric=metric, along=along, json=True)
        # Without `out`, the figure would go into the folder.
        with tempfile.TemporaryDirectory() as scratch:
            options += flags(out=Path(scratch, "fit.svg"))
            verdicts = json.loads(call("fit", str(self._path()), *options).output)
        return pl.DataFrame(verdicts, infer_schema_length=None)

    def _path(self, name: str = "") -> Path:
        """Refuses a folder that another run has taken, whose rows would pass for this one's."""
        summary = self.folder / SUMMARY
        if not summary.exists() or summary.read_bytes() != self._summary_bytes:
            raise InputError(f"{self.folder} has changed since it was loaded; load it again")
        return self.folder / name

    def __repr__(self) -> str:
        return self._table

    def _repr_html_(self) -> str:
        # A notebook would wrap the rows of plain text.
        return f'<pre style="white-space: pre; overflow-x: auto">{html.escape(self._table)}</pre>'


def read(files: list[Path]) -> pl.DataFrame:
    # A `*`, `[` or `=` in a folder's name means nothing.
    return pl.read_parquet(files, glob=False, hive_partitioning=False)
