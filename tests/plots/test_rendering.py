"""A figure's three looks: on a desk, on a phone, and in the dark theme."""

import colorsys
import io

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.colors import to_rgb
from PIL import Image

from csbook import plots
from csbook.plots import _phone, _png
from csbook.plots._rendering import DPI, render

RAMP = np.tile(np.linspace(0, 1, 200), (50, 1))


@pytest.fixture(autouse=True)
def style(monkeypatch):
    monkeypatch.setenv(_png.WANTS_PHONE, "1")
    with mpl.rc_context():
        plots.use_style()
        yield
    plt.close("all")


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB"), dtype=int)


def where(colour, png):
    """The rows and columns of the pixels that have this colour."""
    return np.nonzero(np.abs(pixels(png) - 255 * np.array(to_rgb(colour))).max(axis=2) < 8)


def two_panels():
    figure, axes = plots.panels(1, 2, sharey=True)
    for ax, colour in zip(axes, (plots.BLUE, plots.RED), strict=True):
        ax.set_facecolor(colour)
    axes[0].plot([0, 1], color=plots.INK, label="a line")
    axes[0].set(ylabel="height")
    figure.legend(loc="outside lower center")
    return figure, axes


def test_panels_side_by_side_are_stacked_for_a_phone():
    wide, narrow = _png.split(render(two_panels()[0]))
    assert where(plots.BLUE, wide)[1].max() < where(plots.RED, wide)[1].min()
    assert where(plots.BLUE, narrow)[0].max() < where(plots.RED, narrow)[0].min()
    assert pixels(wide).shape[1] >= 2 * 790


def test_a_notebook_draws_a_figure_once(monkeypatch):
    monkeypatch.delenv(_png.WANTS_PHONE)
    plt.switch_backend("agg")
    figure, _ = two_panels()
    draws = []
    figure.canvas.mpl_connect("draw_event", draws.append)
    plt.draw_all()
    assert _png.split(render(figure))[1] is None
    plt.draw_all()
    assert len(draws) == 1


def test_figures_that_share_a_parser_draw_their_own_formulas():
    def drawn(formula):
        figure, ax = plots.panels()
        ax.set_title(formula)
        return render(figure)

    assert drawn("$x^2$") == drawn("$x^2$") != drawn("$x^3$")


def test_a_stacked_panel_gets_the_labels_that_it_shared():
    figure, axes = two_panels()
    figure.draw_without_rendering()
    with _phone.narrowed(figure):
        assert axes[1].get_ylabel() == "height"
        assert axes[1].get_yticklabels()


def test_showing_a_figure_leaves_it_as_it_was():
    def saved():
        figure.savefig(file := io.BytesIO(), format="png")
        return pixels(file.getvalue())

    figure, _ = two_panels()
    before, canvas = saved(), figure.canvas
    render(figure)
    assert figure.canvas is canvas
    assert np.mean(saved() != before) < 0.01


def test_a_diagram_keeps_its_shape_on_a_phone():
    figure, ax = plots.panels()
    ax.set_axis_off()
    assert _png.split(render(figure))[1] is None


def test_nothing_is_cut_off_at_the_edge():
    figure, _ = plots.panels()
    figure.text(1.1, 0.5, "■", color=plots.GREEN, size=30)
    assert where(plots.GREEN, render(figure))[1].min() > 7 * DPI


def test_the_dark_theme_turns_the_paper_and_keeps_the_hues():
    figure, ax = plots.panels()
    colours = [plots.BLUE, plots.ORANGE, plots.GREEN, plots.RED, plots.INK]
    ax.bar(range(5), 1, color=colours)
    light = render(figure)
    dark = pixels(_png.darkened(light)) / 255
    assert dark[0, 0].max() < 0.2
    *shown, ink = (np.median(dark[where(colour, light)], axis=0) for colour in colours)
    assert ink.min() > 0.7
    for colour, turned in zip(colours, shown, strict=False):
        hue, lightness, _ = colorsys.rgb_to_hls(*turned)
        assert abs(hue - colorsys.rgb_to_hls(*to_rgb(colour))[0]) < 0.02
        assert lightness > 0.4


def test_a_photograph_keeps_its_greys_in_both_themes():
    figure, ax = plots.panels()
    ax.imshow(RAMP, vmin=0, vmax=1)
    ax.set_axis_off()
    light = render(figure)
    row = pixels(light)[len(pixels(light)) // 2, 40:-40, 0]
    assert np.abs(row - np.linspace(row[0], row[-1], len(row))).max() < 4
    dark = pixels(_png.darkened(light))[len(pixels(light)) // 2, 40:-40, 0]
    assert np.abs(dark - 0.85 * row).max() <= 1
