"""The picture of thinned rivers."""
from matplotlib.figure import Figure

from bench.corpus import data

from .figures import FOLDER, draw, frame

# The basin is 32 km wide. Lengths on the page are in millimetres.
WINDOW = (1_495_500, 1_550_500, 1_528_000, 1_578_000)
PAGE = (126, 120)


def run() -> None:
    """Each panel has its true size when the picture is printed at 200 dots to the inch."""
    figure = Figure(figsize=(PAGE[0] / 25.4, PAGE[1] / 25.4))
    for bottom, options in (63, "LEGIBLE=YES"), (3, "THEME=RIVERS"):
        left = 2.0
        for scale in 500_000, 1_000_000, 2_000_000:
            width, height = ((WINDOW[2 + i] - WINDOW[i]) * 1000 / scale for i in (0, 1))
            axes = figure.add_axes([left / PAGE[0], bottom / PAGE[1], width / PAGE[0], height / PAGE[1]])
            draw(axes, f"GENERALIZE:SCALE={scale},{options}:{data('streams.fgb')}", width=0.15 / 25.4 * 72)
            frame(axes, "", WINDOW)
            axes.axis("off")
            figure.text((left + width / 2) / PAGE[0], (bottom - 2) / PAGE[1], f"1:{scale:,}",
                        fontsize=6, ha="center")
            left += width + 4
        figure.text(0.75, (bottom + 42) / PAGE[1], options, fontsize=8, ha="center")
    figure.savefig(FOLDER / "networks.png", dpi=200)
