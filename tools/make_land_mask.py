#!/usr/bin/python3
"""Makes assets/land/mask.png from Natural Earth's land polygons. Needs marble-qt-data and python3-pil."""
import struct
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path

from PIL import Image, ImageDraw, ImageFilter

SOURCE = Path("/usr/share/marble/data/naturalearth/ne_50m_land.pn2")
TARGET = Path(__file__).resolve().parent.parent / "assets/land/mask.png"
PIXELS_PER_DEGREE = 4
UNITS_PER_DEGREE = 120
HOLE, GROUP = 3, 4


def rings(data: bytes) -> Iterator[tuple[int, list[tuple[int, int]]]]:
    """The kind and the (latitude, longitude) points of each ring in Marble's PN2 format, version 2."""
    stream = BytesIO(data)

    def read(layout: str) -> tuple[int, ...]:
        return struct.unpack(layout, stream.read(struct.calcsize(layout)))

    read(">BIB")
    while stream.tell() < len(data):
        kind, _ = read(">BI")
        if kind == GROUP:
            read(">B")  # the number of rings, which follow as any others do
            continue
        points = []
        for _ in range(read(">I")[0]):
            lat, lon, followers = read(">hhh")
            steps = [(0, 0)] + [read(">bb") for _ in range(followers)]
            points += [(lat + north, lon + east) for north, east in steps]
        yield kind, points


def main() -> None:
    mask = Image.new("L", (360 * PIXELS_PER_DEGREE, 180 * PIXELS_PER_DEGREE))
    scale = PIXELS_PER_DEGREE / UNITS_PER_DEGREE
    for kind, points in rings(SOURCE.read_bytes()):
        pixels = [(mask.width / 2 + lon * scale, mask.height / 2 - lat * scale) for lat, lon in points]
        ImageDraw.Draw(mask).polygon(pixels, fill=0 if kind == HOLE else 255, outline=255)
    # Many surveys are of coasts, so land grows by a pixel.
    mask.filter(ImageFilter.MaxFilter(3)).convert("1").save(TARGET, optimize=True)


if __name__ == "__main__":
    main()
