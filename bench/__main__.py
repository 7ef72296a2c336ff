"""Measures Hyperline beside its peers. Every target is a ratio to a peer in the same run, or a bound."""
import argparse
from pathlib import Path

from . import (arcs, cluster, contouring, cover, coverages, generalizing, ladder, large, legibility, networks,
               packing, plotting, reading, smoothing, speed, surveys, topology, towns)

SUITES = {
    "pack": packing.run,
    "read": reading.run,
    "generalize": generalizing.run,
    "speed": speed.run,
    "coverages": coverages.run,
    "topology": topology.run,
    "legible": legibility.run,
    "towns": towns.run,
    "cover": cover.run,
    "large": large.run,
    "network": networks.run,
    "ladder": ladder.run,
    "smooth": smoothing.run,
    "contour": contouring.run,
    "survey": surveys.run,
    "plot": plotting.run,
    "arcs": arcs.run,
    "cluster": cluster.run
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="./run bench", description=__doc__)
    parser.add_argument(
        "what",
        nargs="*",
        default=list(SUITES),
        help=f"any of {', '.join(SUITES)}, or a vector file of your own as FILE or FILE::LAYER")
    parser.add_argument("--tolerance",
                        type=float,
                        default=1,
                        help="for your own files, in their units, or in metres on lon/lat (default 1)")
    arguments = parser.parse_args()
    for what in arguments.what:
        path, _, layer = what.partition("::")
        print(what)
        if what in SUITES:
            SUITES[what]()
        elif Path(path).exists():
            packing.compare(Path(path), arguments.tolerance, layer=layer or None)
            generalizing.compare(Path(path), arguments.tolerance, layer=layer or None)
        else:
            parser.error(f"{path} is neither a suite nor a file")


if __name__ == "__main__":
    main()
