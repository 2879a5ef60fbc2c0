#!/usr/bin/python3
"""Makes the tiles of the `builtin` map in assets/builtin from NASA's Blue Marble.

Needs the Debian packages marble-qt-data, python3-numpy and python3-pil.
"""
import argparse
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image

Pixels = NDArray[np.float64]

BLUE_MARBLE = Path("/usr/share/marble/data/maps/earth/bluemarble/bluemarble.jpg")
OUTPUT = Path(__file__).resolve().parent.parent / "assets/builtin"
TILE_PX = 256
FINEST_ZOOM = 3
QUALITY = 82
# The viewer stretches the outermost rows to the poles, so between these latitudes each cap fades to one colour.
FADE_START_DEG, FADE_END_DEG = 82.0, 84.0


def row_latitudes(side_px: int) -> Pixels:
    centres = (np.arange(side_px) + 0.5) / side_px
    return np.asarray(np.degrees(np.arctan(np.sinh(np.pi * (1 - 2 * centres)))))


def to_mercator(plate: Image.Image, side_px: int) -> Pixels:
    """From a picture whose rows are equal steps of latitude."""
    rows = np.asarray(plate.resize((side_px, plate.height), Image.LANCZOS), np.float64)
    at = (90 - row_latitudes(side_px)) / 180 * plate.height - 0.5
    above = np.floor(at).astype(int)
    share = (at - above)[:, None, None]
    return np.asarray(rows[above] * (1 - share) + rows[above + 1] * share)


def with_even_caps(world: Pixels) -> Pixels:
    latitudes = row_latitudes(len(world))
    fade = np.clip((abs(latitudes) - FADE_START_DEG) / (FADE_END_DEG - FADE_START_DEG), 0, 1)[:, None, None]
    caps = np.where((latitudes > 0)[:, None, None], np.median(world[0], 0), np.median(world[-1], 0))
    return np.asarray(world * (1 - fade) + caps * fade)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("picture", nargs="?", type=Path, default=BLUE_MARBLE)
    plate = Image.open(parser.parse_args().picture).convert("RGB")
    finest = with_even_caps(to_mercator(plate, TILE_PX << FINEST_ZOOM))
    world = Image.fromarray(np.rint(finest).astype(np.uint8))
    for zoom in range(FINEST_ZOOM + 1):
        level = world.reduce(1 << (FINEST_ZOOM - zoom))
        for x, y in np.ndindex(1 << zoom, 1 << zoom):
            tile = level.crop((x * TILE_PX, y * TILE_PX, (x + 1) * TILE_PX, (y + 1) * TILE_PX))
            tile.save(OUTPUT / f"{zoom}-{x}-{y}.webp", quality=QUALITY, method=6)


if __name__ == "__main__":
    main()
