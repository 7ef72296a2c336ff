"""The pictures of the guides that show what their own examples make."""
import contextlib
import os
import re
import subprocess
import tempfile
from typing import Any

import numpy as np
from osgeo import gdal

from bench.corpus import SAMPLES

from .figures import BLUE, FOLDER, RED, draw, frame, panels


def first_example(page: str, language: str) -> str:
    return str(re.findall(f"```{language}\n(.*?)```", (FOLDER.parent / page).read_text(), re.S)[0])


def survey() -> None:
    subprocess.run(["bash", "-ec", first_example("survey.md", "sh")], check=True)
    figure, (axes,) = panels(1, 1, 4.6)
    figure.set_figwidth(6)
    drawing = gdal.OpenEx("site.dxf")
    for entity in drawing.GetLayer(0):
        x, y, _ = np.array(entity.geometry().GetPoints()).T
        if entity["Layer"] == "CONTOUR_LABEL":
            angle = re.search(r"\ba:([-\d.]+)", entity.GetStyleString())
            axes.text(x[0], y[0], entity["Text"], ha="center", va="bottom", rotation_mode="anchor",
                      rotation=float(angle[1]) if angle else 0, fontsize=7)
        else:
            axes.plot(x, y, color=BLUE, linewidth=1.3 if entity["Layer"] == "CONTOUR_INDEX" else 0.5)
    shots = np.loadtxt("shots.csv", delimiter=",", usecols=(2, 1))
    axes.plot(*shots.T, "+", color=RED)
    axes.plot(*shots[-3:].T, "--", color=RED)
    frame(axes, "site.dxf, with the points and the ditch in red")
    figure.savefig(FOLDER / "survey.png", dpi=100)


def tool_path() -> None:
    subprocess.run(["bash", "-ec", first_example("curves.md", "sh")], check=True)
    figure, (axes,) = panels(1, 1, 3.2)
    draw(axes, "profile.gpkg", BLUE, 1.5)
    draw(axes, "path.gpkg", RED)
    axes.plot(*np.loadtxt("profile.csv", delimiter=",", skiprows=1).T, "o", color=BLUE)
    frame(axes, "profile.gpkg (blue) and path.gpkg (red)")
    figure.savefig(FOLDER / "tool-path.png", dpi=80)


def frames() -> None:
    names: dict[str, Any] = {}
    exec(first_example("geopandas.md", "python"), names)
    figure, cells = panels(1, 2, 4.2)
    for axes, name in zip(cells, ("europe", "small")):
        for outline in names[name].boundary.explode(index_parts=False):
            axes.plot(*outline.xy, color=BLUE, linewidth=0.8)
        frame(axes, name, (7.5, 54.3, 13.5, 57.9))
        axes.set_aspect(1 / np.cos(np.radians(56)))
    figure.savefig(FOLDER / "geopandas.png", dpi=80)


def large_data() -> None:
    subprocess.run(["bash", "-ec", first_example("large-data.md", "sh")], check=True)
    figure, cells = panels(1, 2, 4.6)
    sources = {"In memory": "GENERALIZE:TOLERANCE=5km:sample-data/europe.fgb", "In cells": "small.gpkg"}
    for axes, (title, source) in zip(cells, sources.items()):
        layer = draw(axes, source, width=0.6)
        vertices = sum(len(path) for _, path in layer.paths())
        frame(axes, f"{title}: {vertices:,} vertices", (-11, 45, 25, 65))
        axes.set_aspect(1 / np.cos(np.radians(55)))
    figure.savefig(FOLDER / "large-data.png", dpi=80)


def run() -> None:
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        os.symlink(SAMPLES, "sample-data")
        survey()
        tool_path()
        frames()
        large_data()
