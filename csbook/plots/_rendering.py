"""Turns a figure into pixels: enough for a dense screen, and for the site's phones too."""

import io
import os
from collections.abc import Hashable
from contextlib import ExitStack

import matplotlib.figure
import numpy as np
from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.image import AxesImage
from matplotlib.transforms import Bbox
from numpy.typing import NDArray
from PIL import Image

from csbook.plots import _phone, _png

DPI = 115 * _png.DENSITY  # A figure of seven inches then fills the site's column.
_MARGIN = 12  # pixels

Layouts = dict[Hashable, list[Bbox]]


class Figure(matplotlib.figure.Figure):
    """Shows itself in a notebook through ``render``. Its name is part of the stored outputs."""

    def set_canvas(self, canvas: FigureCanvasBase) -> None:
        super().set_canvas(canvas)
        if type(canvas) is FigureCanvasAgg:
            # After each cell pyplot redraws its figures, even on a canvas that nobody sees.
            canvas.draw_idle = lambda *args, **kwargs: None  # type: ignore[method-assign]

    def _ipython_display_(self) -> None:
        from IPython.display import display

        png = render(self)
        metadata = {"image/png": {"width": _png.page_size(png)[0]}}
        display({"text/plain": repr(self), "image/png": png}, raw=True, metadata=metadata)


class _Canvas(FigureCanvasAgg):
    """Matplotlib remembers formulas by parser, so one parser serves all figures."""

    _parser = RendererAgg(1, 1, DPI).mathtext_parser

    def get_renderer(self) -> RendererAgg:
        renderer = super().get_renderer()
        renderer.mathtext_parser = self._parser
        return renderer


def render(figure: matplotlib.figure.Figure, layouts: Layouts | None = None) -> bytes:
    """The figure as a PNG. The frames of a slider share ``layouts``, to be spared finding them."""
    with ExitStack() as undo:
        undo.callback(figure.set_canvas, figure.canvas)
        undo.callback(figure.set_dpi, figure.dpi)
        canvas = _Canvas(figure)
        figure.set_dpi(DPI)
        wide = _draw(canvas, layouts)
        if not (os.environ.get(_png.WANTS_PHONE) and _phone.can_be_narrowed(figure)):
            return wide
        with _phone.narrowed(figure):
            return _png.with_phone_version(wide, _draw(canvas, layouts))


def _draw(canvas: FigureCanvasAgg, layouts: Layouts | None) -> bytes:
    figure = canvas.figure
    engine = figure.get_layout_engine()
    key = None if layouts is None or figure.texts else _what_decides_the_layout(figure)
    if layouts and key in layouts:
        figure.set_layout_engine("none")
        for ax, position in zip(figure.axes, layouts[key], strict=True):
            ax.set_position(position)
            ax.set_in_layout(True)
    canvas.draw()
    if engine and _touches_the_edge(np.asarray(canvas.buffer_rgba())):
        canvas.draw()  # Panels of a fixed shape may need a second round to settle.
    if layouts is not None and key:
        layouts[key] = [ax.get_position(original=True) for ax in figure.axes]

    pixels, corner = np.asarray(canvas.buffer_rgba()), np.zeros(2)
    if not engine or _touches_the_edge(pixels) or _has_words_outside(figure):
        figure.set_layout_engine("none")
        box, file = (
            Bbox.union([figure.bbox_inches, figure.get_tightbbox().padded(0.03)]),
            io.BytesIO(),
        )
        figure.savefig(file, format="png", dpi=DPI, bbox_inches=box)
        pixels, corner = np.asarray(Image.open(file).convert("RGBA")), DPI * box.p0
    if figure.get_layout_engine() is not engine:
        figure.set_layout_engine(engine or "none")
    pixels = np.pad(pixels, [(_MARGIN,), (_MARGIN,), (0,)], "edge")
    return _png.encode(pixels, _in_picture(figure, pixels.shape[:2], corner - _MARGIN), DPI)


def _what_decides_the_layout(figure: matplotlib.figure.Figure) -> Hashable:
    panels = [
        (ax.get_xlim(), ax.get_ylim(), ax.get_xlabel(), ax.get_ylabel(), len(title.splitlines()))
        for ax in figure.axes
        for title in [ax.get_title()]
    ]
    return *figure.get_size_inches().round(2), *panels, *(len(e.texts) for e in figure.legends)


def _touches_the_edge(pixels: NDArray) -> bool:
    edges = pixels[0], pixels[-1], pixels[:, 0], pixels[:, -1]
    return any((edge != pixels[0, 0]).any() for edge in edges)


def _has_words_outside(figure: matplotlib.figure.Figure) -> bool:
    boxes = (words.get_window_extent() for words in [*figure.texts, *figure.legends])
    return not all(box.overlaps(figure.bbox) for box in boxes)


def _in_picture(
    figure: matplotlib.figure.Figure, shape: tuple[int, ...], corner: NDArray
) -> NDArray:
    """Marks the pixels of images and of their colour bars."""
    mask = np.zeros(shape, bool)
    axes = [*figure.axes, *(inset for ax in figure.axes for inset in ax.child_axes)]
    images: list[AxesImage] = [image for ax in axes for image in ax.images]
    boxes = [Bbox.intersection(i.get_window_extent(), i.axes.bbox) for i in images]
    boxes += [image.colorbar.ax.bbox for image in images if image.colorbar]
    for box in filter(None, boxes):
        # Rounded inwards, so that no white rim is left round a picture on dark paper.
        left, bottom = np.maximum(np.ceil(box.min - corner), 0).astype(int)
        right, top = np.maximum(np.floor(box.max - corner), 0).astype(int)
        mask[bottom:top, left:right] = True
    return mask[::-1]
