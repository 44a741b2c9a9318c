"""Figures for the chapter on real signals."""

from collections.abc import Iterator, Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Ellipse, Rectangle
from numpy.typing import NDArray
from scipy.signal import ShortTimeFFT

from csbook._core.progress import progress
from csbook.data import psnr, snr
from csbook.plots.style import BLUE, GREY, INK, ORANGE, PAGE_WIDTH, SKY, panels

_FLAWLESS = 60  # Beyond this many decibels, the solver's tolerance decides the score.
_WINDOW = 512


def _decibels(score: float) -> str:
    return f"over {_FLAWLESS} dB" if score > _FLAWLESS else f"{score:.1f} dB"


def _picture(ax: Axes, image: NDArray, title: str, high: float = 1) -> None:
    # Enlarged pixels are left square, so that no estimate looks smoother than it is.
    smoothing = "nearest" if max(image.shape) <= 128 else None
    ax.imshow(image, vmin=0, vmax=high, interpolation=smoothing, interpolation_stage="data")
    ax.set(xticks=[], yticks=[])
    ax.set_title(title)
    ax.spines[:].set(visible=True, color=GREY, linewidth=0.5)


def _first(axes: NDArray, count: int) -> list[Axes]:
    """The first panels of a grid. The others are removed."""
    for spare in axes.flat[count:]:
        spare.remove()
    return list(axes.flat[:count])


def _score(truth: NDArray, image: NDArray, region: NDArray | None) -> str:
    return _decibels(psnr(truth, image) if region is None else psnr(truth[region], image[region]))


def _scored(name: str, truth: NDArray, image: NDArray, region: NDArray | None = None) -> str:
    return f"{name}\n{_score(truth, image, region)}"


def with_progress_bar(thresholds: NDArray) -> Iterator[float]:
    """Each threshold in turn. A reader who has to wait sees a bar; a stored page never does."""
    with progress(len(thresholds), "shrink and correct") as advance:
        for threshold in thresholds:
            yield threshold
            advance(1)


def camera(scene: NDArray) -> None:
    """The path of the light through a single-pixel camera."""
    _, ax = panels(height=2.3)
    ax.set(xlim=(0, 14), ylim=(-2.2, 2.2), aspect="equal")
    ax.axis("off")
    mirrors = np.random.default_rng(0).integers(2, size=(16, 16))
    rows, columns = (np.arange(side) * 16 // side for side in scene.shape)
    chosen = mirrors[np.ix_(rows, columns)]
    for left, image in ((0.05, scene), (5.3, scene * chosen)):
        ax.imshow(image, vmin=0, vmax=1, extent=(left, left + 3, -1.5, 1.5), zorder=2)
    beams = [(3.05, 1.5), (4.2, 0.9), (5.3, 1.5)], [(8.3, 1.5), (9.4, 1.2), (11, 0.1)]
    for beam in beams:
        x, half_width = np.transpose(beam)
        ax.fill_between(x, -half_width, half_width, color=ORANGE, alpha=0.25, linewidth=0)
        ax.add_patch(Ellipse((x[1], 0), 0.35, 2.1 * half_width[1], facecolor=SKY, edgecolor=BLUE))
    ax.add_patch(Rectangle((11, -0.3), 0.5, 0.6, color=INK))
    ax.annotate("", (12.4, 0), (11.5, 0), arrowprops={"arrowstyle": "->", "color": INK})
    ax.text(13.1, 0, "$b_i$", ha="center", va="center", fontsize="x-large")
    parts = {1.55: "scene", 4.2: "lens", 6.8: "mirrors", 9.4: "lens", 11.25: "detector"}
    for middle, name in (parts | {13.1: "reading"}).items():
        ax.text(middle, 1.7, name, ha="center", va="bottom", size="large")
    for middle, meaning in ((1.55, "$x$"), (6.8, "row $i$ of $A$"), (11.25, "adds up the light")):
        ax.text(middle, -1.7, meaning, ha="center", va="top", size="large")


def gallery(
    truth: NDArray, estimates: Mapping[str, NDArray], window: tuple[slice, slice] | None = None
) -> None:
    """An image and its estimates, or a window on each. The PSNR is that of the whole."""
    view = window or (slice(None), slice(None))
    shown = {"the whole picture\n": truth} if window else {}
    shown["original\n"] = truth[view]
    shown |= {_scored(name, truth, image): image[view] for name, image in estimates.items()}
    height, width = truth[view].shape
    aspect = min(max(height / width, 0.2), 1.6)
    columns = 2 if aspect < 0.7 else 3 if aspect < 1.3 else 4
    rows = -(-len(shown) // columns)
    _, axes = panels(rows, columns, height=rows * (0.96 * aspect * PAGE_WIDTH / columns + 0.47))
    for ax, (title, image) in zip(_first(axes, len(shown)), shown.items(), strict=True):
        _picture(ax, image, title)
    if window:
        (top, bottom, _), (left, right, _) = map(slice.indices, window, truth.shape)
        frame = Rectangle((left - 0.5, top - 0.5), right - left, bottom - top, fill=False)
        axes.flat[0].add_patch(frame).set(color=ORANGE, linewidth=1.5)


def rivals(truth: NDArray, estimates: Mapping[str, NDArray]) -> Figure:
    """One frame of a slider: estimates of the same image, side by side."""
    figure, axes = panels(1, len(estimates), height=PAGE_WIDTH / len(estimates) + 0.5)
    for ax, (name, image) in zip(axes, estimates.items(), strict=True):
        _picture(ax, image, _scored(name, truth, image))
    return figure


def echoes(spreads: Mapping[str, NDArray]) -> None:
    """What each plan of frequencies makes of a single spike."""
    _, axes = panels(1, len(spreads), height=2.5, sharey=True)
    for ax, (name, spread) in zip(axes, spreads.items(), strict=True):
        ax.vlines(range(len(spread)), 0, np.abs(spread), color=BLUE, linewidth=1.1)
        ax.set(title=name, xlabel="position $j$", ylim=(0, 1.05))
    axes[0].set(ylabel="$|g_j|$")


def sampling_plans(
    truth: NDArray,
    plans: Mapping[str, NDArray],
    estimates: Mapping[str, NDArray],
    region: NDArray | None = None,
) -> None:
    """The frequencies that each plan keeps, about the centre, and beside them its estimate.

    If the mask ``region`` is given, only its pixels are scored.
    """
    rows = -(-len(plans) // 2)
    axes = iter(_first(panels(rows, 4, height=2.05 * rows)[1], 2 * len(plans)))
    for name, mask in plans.items():
        _picture(next(axes), np.fft.fftshift(mask), name)
        _picture(next(axes), estimates[name], _score(truth, estimates[name], region))


def errors(
    truth: NDArray, estimates: Mapping[str, NDArray], reach: float, region: NDArray | None = None
) -> None:
    """The size of each estimate's error, from 0 to reach, in two rows after the truth.

    If the mask ``region`` is given, only its pixels are scored.
    """
    figure, axes = panels(2, 3, height=6.1)
    _picture(axes[0, 0], truth, "original\n")
    for ax, (name, image) in zip(axes.flat[1:], estimates.items(), strict=True):
        # Signed errors oscillate, and would average to nothing on a small screen.
        _picture(ax, np.abs(image - truth), _scored(name, truth, image, region), reach)
        ax.images[0].set_cmap("magma")
    bar = figure.colorbar(ax.images[0], ax=axes, location="bottom", shrink=0.6, pad=0.02)
    bar.set_ticks([0, reach / 2, reach], labels=["0", f"{reach / 2:g}", f"{reach:g} or more"])
    bar.set_label("size of the error")


def one_plan(truth: NDArray, mask: NDArray, estimates: Mapping[str, NDArray]) -> None:
    """The frequencies that are kept, about the centre, beside estimates of an image."""
    _, axes = panels(1, 1 + len(estimates), height=2.2)
    _picture(axes[0], np.fft.fftshift(mask), "frequencies kept\n")
    for ax, (name, image) in zip(axes[1:], estimates.items(), strict=True):
        _picture(ax, image, _scored(name, truth, image))


def heartbeats(truth: NDArray, kept: NDArray, estimates: Mapping[str, NDArray], end: int) -> None:
    """The start of a recording, the samples that were kept, and an estimate in each panel."""
    figure, axes = panels(len(estimates), 1, height=5.2, sharex=True, sharey=True)
    seen = kept[kept < end]
    for ax, (name, estimate) in zip(axes, estimates.items(), strict=True):
        ax.plot(truth[:end], color=GREY, linewidth=2.6, alpha=0.5, label="truth")
        ax.plot(estimate[:end], color=BLUE, linewidth=1, label="estimate")
        ax.plot(seen, truth[seen], ".", color=INK, markersize=2.5, label="samples kept")
        ax.set(title=f"{name}, {_decibels(snr(truth, estimate))}", ylabel="amplitude")
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    axes[-1].set(xlabel="sample")


def dropout(truth: NDArray, gap: NDArray, estimates: Mapping[str, NDArray], rate: int) -> None:
    """The samples at the positions ``gap``, a few on either side, and an estimate in each panel."""
    figure, axes = panels(len(estimates), 1, height=4.6, sharex=True, sharey=True)
    near = np.arange(gap[0] - len(gap) // 2, gap[-1] + len(gap) // 2)
    time, reach = 1000 * (near - gap[0]) / rate, 1.6 * np.abs(truth[near]).max()
    for ax, (name, estimate) in zip(axes, estimates.items(), strict=True):
        ax.axvspan(0, 1000 * (len(gap) - 1) / rate, color=ORANGE, alpha=0.15, lw=0, label="the gap")
        ax.plot(time, truth[near], color=GREY, linewidth=2.6, alpha=0.5, label="truth")
        ax.plot(time, estimate[near], color=BLUE, linewidth=1, label="repair")
        ax.set(title=name, ylim=(-reach, reach), ylabel="amplitude")
    axes[-1].set(xlabel="time from the start of the gap (ms)")
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=3)


def spectrograms(truth: NDArray, estimates: Mapping[str, NDArray], rate: int) -> None:
    """Short-time spectra of a sound and its estimates, down to 60 dB below the sound's peak."""
    titles = ["original"] + [f"{k}, {_decibels(snr(truth, z))}" for k, z in estimates.items()]
    transform = ShortTimeFFT.from_window("hann", rate, _WINDOW, 3 * _WINDOW // 4)
    spectra = np.abs(transform.stft(np.array([truth, *estimates.values()])))
    levels = 20 * np.log10(np.maximum(spectra / (spectra[0].max() or 1.0), 1e-3))
    rows = -(-len(titles) // 2)
    figure, grid = panels(rows, 2, height=2.1 * rows + 0.7, sharey=True)
    axes = _first(grid, len(titles))
    start, stop, low, high = transform.extent(len(truth))
    extent = (start, stop, low / 1000, high / 1000)
    for ax, title, level in zip(axes, titles, levels, strict=True):
        ax.imshow(level, "magma", aspect="auto", origin="lower", extent=extent, vmin=-60, vmax=0)
        ax.images[0].set_interpolation_stage("data")  # one channel to resample, and not four
        ax.set(title=title, xlabel="time (s)", xlim=(0, len(truth) / rate))
    for ax in axes[::2]:
        ax.set(ylabel="frequency (kHz)")
    figure.colorbar(
        ax.images[0], ax=axes, label="level (dB)", location="bottom", shrink=0.6, pad=0.02
    )
