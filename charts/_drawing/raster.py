"""A PNG from a figure's PDF, which takes less than half as long as drawing it again."""

import struct
import tempfile
import zlib
from functools import cache
from pathlib import Path

import typst

_PAGE = '#set page(width: auto, height: auto, margin: 0pt)\n#image("figure.pdf")'
_DPI = 300
_HEADER = 33  # bytes of a PNG's signature and first chunk


@cache
def _no_fonts() -> typst.Fonts:
    return typst.Fonts(include_system_fonts=False, include_embedded_fonts=False)


def png_of(pdf: bytes) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "figure.pdf").write_bytes(pdf)
        (page := Path(folder, "page.typ")).write_text(_PAGE, encoding="utf-8")
        png = typst.compile(page, font_paths=_no_fonts(), format="png", ppi=_DPI)
    # Typst leaves out the resolution, from which a word processor takes the picture's size.
    chunk = struct.pack(">4sIIB", b"pHYs", *[round(_DPI / 0.0254)] * 2, 1)
    resolution = struct.pack(">I", 9) + chunk + struct.pack(">I", zlib.crc32(chunk))
    return png[:_HEADER] + resolution + png[_HEADER:]
