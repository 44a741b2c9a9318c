"""The file in which a figure travels from the kernel to the page.

It is an ordinary PNG with a palette, which any viewer shows. Two private chunks tell the site more:
which colours of the palette are ink and not photograph, and how the figure looks on a phone.
"""

import io
import zlib

import numpy as np
from numpy.typing import NDArray
from PIL import Image

DENSITY = 2  # pixels of the file to one of the page
WANTS_PHONE = (
    "CSBOOK_PHONE_FIGURES"  # set by the site for its kernels; a notebook has no use for them
)
_INK, _PHONE = b"inKS", b"phON"
_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_DARK_PAPER, _DARK_INK = np.array([[27, 31, 38], [232, 234, 238]])
_DIMMING = 0.85


def encode(pixels: NDArray, in_picture: NDArray, dpi: float) -> bytes:
    """RGBA pixels as a file. Ink and pictures get separate parts of the palette."""
    colours = np.ascontiguousarray(pixels).view(np.uint32)[..., 0]
    in_ink = (colours != 0xFFFFFFFF) & ~in_picture
    indices, palette = np.zeros(colours.shape, np.uint8), [255, 255, 255]
    inks = 64 if in_picture.any() else 256
    for chosen, end in ((in_ink, inks), (in_picture, 256)):
        if chosen.any():
            first = len(palette) // 3
            strip = Image.fromarray(colours[chosen].view(np.uint8).reshape(1, -1, 4))
            strip = strip.convert("RGB").quantize(end - first, Image.Quantize.MAXCOVERAGE)
            indices[chosen] = first + np.asarray(strip)[0]
            palette += strip.getpalette() or []
        palette += [255] * (3 * end - len(palette))
    image, file = Image.fromarray(indices), io.BytesIO()
    image.putpalette(palette)
    image.save(file, format="png", dpi=(dpi, dpi))
    return _with_chunk(file.getvalue(), _INK, inks.to_bytes(2))


def with_phone_version(wide: bytes, narrow: bytes) -> bytes:
    return _with_chunk(wide, _PHONE, narrow)


def is_ours(png: bytes) -> bool:
    return png.startswith(_SIGNATURE) and _INK in dict(_chunks(png))


def split(png: bytes) -> tuple[bytes, bytes | None]:
    """The figure alone, and its version for a phone if it has one."""
    chunks = _chunks(png)
    return _join([chunk for chunk in chunks if chunk[0] != _PHONE]), dict(chunks).get(_PHONE)


def page_size(png: bytes) -> tuple[int, int]:
    """The width and height at which to show the file."""
    width, height = Image.open(io.BytesIO(png)).size
    return width // DENSITY, height // DENSITY


def darkened(png: bytes) -> bytes:
    """Light ink on dark paper, with every hue kept. Pictures are only dimmed."""
    chunks = _chunks(png)
    inks = int.from_bytes(dict(chunks)[_INK])
    palette = np.frombuffer(dict(chunks)[b"PLTE"], np.uint8).reshape(-1, 3) / 255
    ink, pictures = palette[:inks], palette[inks:]
    most, least = ink.max(axis=1, keepdims=True), ink.min(axis=1, keepdims=True)
    # Lightness is turned over: wholly for a grey, and less for a strong colour, which would glow.
    turned = ink + (1 - most - least) * (1 - (most - least) / 2)
    dark = np.vstack([_DARK_PAPER + (_DARK_INK - _DARK_PAPER) * turned, 255 * _DIMMING * pictures])
    table = dark.round().astype(np.uint8).tobytes()
    return _join([(kind, table if kind == b"PLTE" else data) for kind, data in chunks])


def _chunks(png: bytes) -> list[tuple[bytes, bytes]]:
    chunks, start = [], len(_SIGNATURE)
    while start < len(png):
        end = start + 8 + int.from_bytes(png[start : start + 4])
        chunks.append((png[start + 4 : start + 8], png[start + 8 : end]))
        start = end + 4
    return chunks


def _join(chunks: list[tuple[bytes, bytes]]) -> bytes:
    return _SIGNATURE + b"".join(
        len(data).to_bytes(4) + kind + data + zlib.crc32(kind + data).to_bytes(4)
        for kind, data in chunks
    )


def _with_chunk(png: bytes, kind: bytes, data: bytes) -> bytes:
    *body, end = _chunks(png)
    return _join([*body, (kind, data), end])
