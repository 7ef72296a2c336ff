"""The pictures under docs/, drawn from the sample data through the drivers."""
import shlex
import subprocess
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from osgeo import gdal
from PIL import Image

from . import contouring, demo, ladder
from .corpus import ROOT, data
from .harness import SCRATCH
from .measure import Layer
from .smoothing import METHODS

FOLDER = ROOT / "docs" / "pictures"
BLUE, RED = "#14508c", "#c8501e"


def panels(rows: int, columns: int, height: float) -> tuple[Any, list[Any]]:
    figure = Figure(figsize=(10, height), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False).flat)


def draw(axes: Any, source: str, colour: str = BLUE, width: float = 0.8) -> Layer:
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


def smoothing_methods() -> None:
    figure, cells = panels(2, 5, 4.4)
    step, hook = SCRATCH / "step.csv", SCRATCH / "hook.csv"
    tables = {
        step: np.column_stack([range(11), [10, 10, 10, 10, 10, 10, 10.5, 15, 50, 60, 85]]),
        hook: np.array([[0, 0], [3, 0], [6, 0], [7, 1], [7, 4], [5, 7], [2, 6], [2, 4], [3, 3], [4.5, 4]])
    }
    for row, (path, points) in enumerate(tables.items()):
        np.savetxt(path, points, delimiter=",", header="x,y", comments="")
        for axes, method in zip(cells[5 * row:], METHODS):
            draw(axes, f"SMOOTH:METHOD={method},MODE={'PARAMETRIC' if row else 'Y_OF_X'}:{path}", width=1.3)
            axes.plot(*points.T, ".", color=RED)
            frame(axes, "" if row else method)
            axes.set_aspect("equal" if row else "auto")
    figure.savefig(FOLDER / "methods.png", dpi=90)


def fairing() -> None:
    figure, (plan, plot) = panels(1, 2, 3.2)
    path, x = SCRATCH / "jitter.csv", np.linspace(0, 300, 41)
    y = 40 * np.sin(x / 45) + np.random.default_rng(1).normal(0, 0.5, len(x))
    np.savetxt(path, np.column_stack([x, y]), delimiter=",", header="x,y", comments="")
    for label, options, colour in (("as digitized", "", RED), ("FAIR=1.5", ",FAIR=1.5", BLUE)):
        draw(plan, f"SMOOTH:METHOD=SPLINE{options}:{path}", colour)
        knots = gdal.OpenEx(f"SMOOTH:METHOD=SPLINE,OUTPUT=KNOTS{options}:{path}")
        plot.plot([knot["curvature"] for knot in knots.GetLayer(0)], color=colour, label=label)
    frame(plan, "A part of the two splines", (170, -45, 250, -15))
    plot.set(xlabel="vertex", ylabel="curvature")
    plot.legend()
    figure.savefig(FOLDER / "fairing.png", dpi=90)


def contours() -> None:
    figure, cells = panels(1, 2, 4.2)
    dem = data("jacksboro.tif")
    sources = {
        "gdal_contour": contouring.peer(dem, 20).once().output,
        "CONTOUR": f"CONTOUR:INTERVAL=20,TOLERANCE=1m:{dem}"
    }
    for axes, (title, source) in zip(cells, sources.items()):
        draw(axes, str(source))
        frame(axes, title, (-84.29, 36.56, -84.265, 36.577))
        axes.set_aspect(1.25)
    figure.savefig(FOLDER / "contours.png", dpi=90)


def finished_sheet() -> None:
    drawing = SCRATCH / "sheet.svg"
    demo.shell(
        demo.sheet(shlex.quote(str(drawing)),
                   shlex.quote(f"CONTOUR:INTERVAL=20,TOLERANCE=1m:{data('jacksboro.tif')}")))
    subprocess.run(["rsvg-convert", "-b", "white", "-w", "1500", "-o", FOLDER / "sheet.png", drawing],
                   check=True)
    Image.open(FOLDER / "sheet.png").convert("RGB").quantize(32).save(FOLDER / "sheet.png", optimize=True)


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    coast_ladder()
    smoothing_methods()
    fairing()
    contours()
    finished_sheet()
