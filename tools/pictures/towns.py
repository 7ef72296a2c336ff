"""The picture of THEME=BUILDINGS: one part of the suburb at four scales, each enlarged to the same size."""
import shlex
import subprocess

from matplotlib import font_manager
from PIL import Image, ImageDraw, ImageFont

from bench.harness import SCRATCH

from .. import demo
from .figures import FOLDER

WEST, SOUTH, WIDTH, HEIGHT = 496_880, 6_710_180, 900, 1300
PIXELS, GAP, CAPTION = 486, 18, 46
CREDIT = "Map data © OpenStreetMap contributors, under the Open Database License (ODbL)"


def panel(scale: int) -> Image.Image:
    drawing, picture = SCRATCH / "town.svg", SCRATCH / "town.png"
    sheet = [f"EXTENT={WEST}/{SOUTH}/{WEST + WIDTH}/{SOUTH + HEIGHT}", "MARGIN=0",
             f"PAPER={WIDTH / 10:g}x{HEIGHT / 10:g}", "ORIENTATION=PORTRAIT"]
    demo.shell(demo.town(shlex.quote(str(drawing)), scale, sheet, enlargement=scale / 10_000))
    subprocess.run(["rsvg-convert", "-b", "white", "-w", str(3 * PIXELS), "-o", picture, drawing], check=True)
    return Image.open(picture).convert("RGB").reduce(3)


def run() -> None:
    panels = [panel(scale) for scale in demo.TOWN_SCALES]
    bottom = CAPTION + panels[0].height
    image = Image.new("RGB", (len(panels) * (PIXELS + GAP) - GAP, bottom + CAPTION), "white")
    pen = ImageDraw.Draw(image)
    large, small = (ImageFont.truetype(font_manager.findfont("DejaVu Sans"), size) for size in (28, 21))
    for i, (scale, one) in enumerate(zip(demo.TOWN_SCALES, panels)):
        left = i * (PIXELS + GAP)
        image.paste(one, (left, CAPTION))
        pen.rectangle((left, CAPTION, left + PIXELS - 1, bottom), outline="#a0a0a0")
        pen.text((left, CAPTION - 12), f"1:{scale:,}", "black", large, "ls")
        true_size = f"{WIDTH * 1000 / scale:g} mm wide on paper"
        pen.text((left + PIXELS - 4, CAPTION - 12), true_size, "#606060", small, "rs")
    pen.text((image.width - 4, bottom + 30), CREDIT, "#606060", small, "rs")
    image.quantize(48, Image.Quantize.MAXCOVERAGE).save(FOLDER / "town.png", optimize=True)
