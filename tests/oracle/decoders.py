"""Plots read back as lists of (pen, points in millimetres), without the library."""
import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

SVG = "{http://www.w3.org/2000/svg}"
DIRECTIONS = np.array([(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)])


def numbers(text):
    return np.array(re.findall(r"-?[\d.]+(?:e[-+]\d+)?", text), float)


def turned(start, centre, sweep, chords=None):
    """The points after the start of an arc, within a ten-thousandth of it unless its chords are given."""
    radius = complex(*(np.asarray(start) - centre))
    chords = chords or int(abs(sweep) * (abs(radius) / 8e-4)**0.5) + 1
    points = complex(*centre) + radius * np.exp(1j * np.linspace(0, sweep, chords + 1)[1:])
    return list(np.column_stack([points.real, points.imag]))


def sweep_between(start, end, centre, anticlockwise):
    angle = np.angle(complex(*(end - centre)) / complex(*(start - centre))) % (2 * np.pi)
    return angle if anticlockwise else angle - 2 * np.pi


def hpgl(text, unit=0.025):
    found, pen = [], 0
    for name, values in re.findall(r"([A-Z]{2})([^;]*);", text):
        if name == "SP":
            pen = int(values)
        elif name == "PU" and values:
            found.append((pen, [numbers(values)]))
        elif name == "PD":
            found[-1][1].extend(numbers(values).reshape(-1, 2))
        elif name == "AA":
            x, y, degrees, chord = numbers(values)
            found[-1][1].extend(turned(found[-1][1][-1], (x, y), np.radians(degrees),
                                       int(np.ceil(abs(degrees) / chord))))
    return [(pen, unit * np.array(points)) for pen, points in found]


def gcode(text):
    found, pen = [], 0
    for line in text.splitlines():
        if line.startswith("("):
            pen = int(numbers(line)[0])
        elif line.startswith("G0 X"):
            found.append((pen, [numbers(line)[1:3]]))
        elif line.startswith("G1 X"):
            found[-1][1].append(numbers(line)[1:3])
        elif line.startswith(("G2 ", "G3 ")):
            start, end = found[-1][1][-1], numbers(line)[1:3]
            centre = start + numbers(line)[3:5]
            # GRBL's rule on the two radii, at its strictest.
            assert abs(np.hypot(*(end - centre)) - np.hypot(*(start - centre))) <= 0.005, line
            sweep = sweep_between(start, end, centre, line[1] == "3")
            found[-1][1].extend([*turned(start, centre, sweep), end])
    return [(pen, np.array(points)) for pen, points in found if len(points) > 1]


def svg_points(element):
    if element.get("points"):
        return numbers(element.get("points")).reshape(-1, 2)
    points = []
    for name, values in re.findall(r"([MLA])([^MLA]*)", element.get("d")):
        end = numbers(values)[-2:]
        if name == "A":
            radius, _, _, large, positive = numbers(values)[:5]
            start, chord = points[-1], end - points[-1]
            away = max(radius**2 / (chord @ chord) - 0.25, 0)**0.5 * (1 if large != positive else -1)
            centre = start + chord / 2 + away * np.array([-chord[1], chord[0]])
            points.extend(turned(start, centre, sweep_between(start, end, centre, positive)))
        points.append(end)
    return np.array(points)


def svg(text):
    root = ElementTree.fromstring(text)
    height = float(root.get("height")[:-2])
    return [(int(layer.get("id")[3:]), svg_points(line) * [1, -1] + [0, height])
            for layer in root.iter(SVG + "g") if layer.get("id") != "travel" for line in layer]


def svg_layers(text):
    inkscape = "{http://www.inkscape.org/namespaces/inkscape}"
    return [group.get(inkscape + "label") for group in ElementTree.fromstring(text)
            if group.get(inkscape + "groupmode") == "layer"]


def steps(text):
    header, body = text.split("\n", 1)
    found, at, unit = [], np.zeros(2), numbers(header)[1]
    for pen, codes in re.findall(r"P(\d+)\n([0-7DU\n]*)", body):
        for travel, ink in re.findall(r"([0-7]*)D([0-7]*)U", codes.replace("\n", "")):
            path = at + np.cumsum([(0, 0), *DIRECTIONS[[int(code) for code in travel + ink]]], axis=0)
            found.append((int(pen), unit * path[len(travel):]))
            at = path[-1]
    return found


def read(path):
    return {
        ".hpgl": hpgl,
        ".gcode": gcode,
        ".svg": svg,
        ".steps": steps
    }[Path(path).suffix](Path(path).read_text())
