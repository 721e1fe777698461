"""Pictures that show in a notebook, and can be saved."""

import base64
import html
import os
from collections.abc import Callable
from pathlib import Path

from ._command import InputError


class Figure:
    """One picture. `Results.plot` and `Results.figures` make them."""

    def __init__(self, name: str, png: bytes, write: Callable[[Path], object]) -> None:
        self._name = name
        self._png = png
        self._write = write

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes it to a file. The extension picks PNG, SVG or, for a `plot`, PDF."""
        self._write(Path(path))

    def __repr__(self) -> str:
        return f"<Figure {self._name}>"

    def _repr_png_(self) -> bytes:
        return self._png


class Figures(list[Figure]):
    """A list that shows all its pictures."""

    def _repr_html_(self) -> str | None:
        images = []
        for figure in self:
            source = "data:image/png;base64," + base64.b64encode(figure._png).decode()
            name = html.escape(figure._name)
            images.append(f'<img alt="{name}" style="max-width: 100%" src="{source}">')
        return "<br>".join(images) or None


def read_figure(png: Path) -> Figure:
    """A default figure, which outlives its two files."""
    formats = {suffix: png.with_suffix(suffix).read_bytes() for suffix in (".png", ".svg")}

    def write(path: Path) -> None:
        if path.suffix.lower() not in formats:
            raise InputError(f"{path}: end the name with .png or .svg; `plot` also makes PDF")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(formats[path.suffix.lower()])

    return Figure(png.stem, formats[".png"], write)
