"""The pictures under docs/, drawn from the sample data through the drivers."""
from typing import Any

from matplotlib.figure import Figure

from . import ladder
from .corpus import ROOT
from .measure import Layer

FOLDER = ROOT / "docs" / "pictures"


def panels(rows: int, columns: int, height: float) -> tuple[Any, list[Any]]:
    figure = Figure(figsize=(10, height), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False).flat)


def draw(axes: Any, source: str, colour: str = "#14508c", width: float = 0.8) -> Layer:
    layer = Layer.read(source)
    for _, path in layer.paths():
        axes.plot(*path.T, color=colour, linewidth=width)
    return layer


def frame(axes: Any, title: str, window: tuple[float, float, float, float] | None = None) -> None:
    axes.set(aspect="equal", xticks=[], yticks=[])
    axes.set_title(title, fontsize=10)
    if window:
        axes.set(xlim=window[::2], ylim=window[1::2])


def coast_ladder() -> None:
    figure, cells = panels(2, 3, 8)
    source = ladder.coast()
    for axes, scale in zip(cells, ladder.SCALES):
        count = draw(axes, f"GENERALIZE:SCALE={scale},MIN_SIZE=0.5mm:{source}").vertex_count()
        frame(axes, f"1:{scale:,}, {count:,} vertices", (4.0e6, 3.87e6, 4.42e6, 4.55e6))
    figure.savefig(FOLDER / "ladder.png", dpi=90)


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    coast_ladder()
