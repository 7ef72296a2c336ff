"""Land cover at five scales, each at its true size."""
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from shapely.geometry.polygon import orient

from bench.corpus import data
from bench.cover import patches
from bench.legibility import through

from .figures import FOLDER

COLOURS = ["#ffffff", "#476ba0", "#aa0000", "#b2ada3", "#68aa63", "#a58c30", "#c9c977", "#dbd83d", "#bad8ea"]
PANEL_INCHES = 3.2


def paint(axes: Any, found: list[tuple[int, Any]], outline: float) -> None:
    for kind, part in found:
        polygon = orient(part)
        rings = [Path(np.array(ring.coords), closed=True) for ring in [polygon.exterior, *polygon.interiors]]
        axes.add_artist(PathPatch(Path.make_compound_path(*rings), facecolor=COLOURS[kind % len(COLOURS)],
                                  edgecolor="#333333", linewidth=outline))


def run() -> None:
    source = data("zion.fgb")
    cells = patches(source)
    middle = np.mean([part.bounds for _, part in cells], axis=0).reshape(2, 2).mean(axis=0)
    figure = Figure(figsize=(3 * PANEL_INCHES + 0.3, 2 * PANEL_INCHES + 0.7), layout="constrained")
    for axes, scale in zip(figure.subplots(2, 3).flat, [0, 100_000, 250_000, 500_000, 1_000_000, 2_000_000]):
        theme = f"GENERALIZE:SCALE={scale},THEME=COVER,CLASS_FIELD=class"
        paint(axes, patches(through(theme, source).once().output) if scale else cells, 0.28 if scale else 0)
        half = PANEL_INCHES * 0.0254 * (scale or 500_000) / 2
        axes.set(aspect="equal", xticks=[], yticks=[], xlim=middle[0] + [-half, half],
                 ylim=middle[1] + [-half, half])
        axes.set_title(f"1:{scale:,}" if scale else "The source, at 1:500,000", fontsize=10)
    figure.savefig(FOLDER / "cover.png", dpi=110)
