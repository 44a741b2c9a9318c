"""Figures for the chapter on phase transitions."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from numpy.typing import NDArray
from scipy.interpolate import PchipInterpolator
from scipy.special import ndtri

from csbook.experiments import PhaseDiagram
from csbook.plots.style import BLUE, GREEN, GREY, INK, ORANGE, RED, SKY, panels, stems

_LINES = [("o-", BLUE), ("s--", ORANGE), ("^:", GREEN)]
_SHADES = LinearSegmentedColormap.from_list("recovered", ["white", SKY, BLUE])


def _edges(centres: NDArray) -> NDArray:
    half = (centres[1] - centres[0]) / 2
    return np.append(centres - half, centres[-1] + half)


def measured(diagram: PhaseDiagram) -> None:
    """The rate of success in each cell of an evenly spaced diagram."""
    figure, ax = panels(height=4.2)
    mesh = ax.pcolormesh(
        _edges(diagram.ms), _edges(diagram.ks), diagram.success, cmap=_SHADES, vmin=0, vmax=1
    )
    ax.axline((diagram.ms[0],) * 2, slope=1, color=GREY, linestyle=":", linewidth=1)
    ax.text(0.49, 0.51, "$k = m$", ha="right", transform=ax.transAxes)
    ax.set(xlabel="measurements $m$", ylabel="nonzero entries $k$")
    figure.colorbar(mesh, label="share recovered", aspect=30)


def donoho_tanner(n: int, ks: NDArray, needed: NDArray, boundary: Callable[[float], float]) -> None:
    """The plane of m/n and k/m, shaded by the share of problems that are solved.

    ``needed`` has a column for each k, with the measurements that each of its problems needed. The
    shading is a normal law with their mean and spread.
    """
    _plane(n, ks, needed, needed.mean(axis=0), boundary)


def with_curve(
    diagram: PhaseDiagram, midpoints: NDArray, boundary: Callable[[float], float]
) -> None:
    """The same picture from an evenly spaced diagram, and the 50% point of each of its rows."""
    failing = diagram.successes[None] <= np.arange(diagram.trials)[:, None, None]
    _plane(diagram.n, diagram.ks, _edges(diagram.ms)[failing.sum(axis=2)], midpoints, boundary)


def _plane(
    n: int, ks: NDArray, needed: NDArray, middles: NDArray, boundary: Callable[[float], float]
) -> None:
    figure, ax = panels(height=4.6)
    fine = np.linspace(0, ks[-1], 400)[1:]
    # With no entries, no rows are needed.
    mean, spread = (
        PchipInterpolator(np.r_[0, ks], np.r_[0, values])(fine)
        for values in (middles, needed.std(axis=0))
    )
    shares, outlines = np.linspace(0.025, 1, 40), []
    for share in shares:
        ms = np.clip(mean + spread * ndtri(share - 0.0125), fine, n)
        outlines.append(np.c_[np.r_[0, ms / n, 1, 1], np.r_[0, fine / ms, fine[-1] / n, 0]])
    ax.add_collection(PolyCollection(outlines, color=_SHADES(shares), linewidth=0), autolim=False)
    ratios = 1e-4 + 0.9998 * np.sin(np.linspace(0, np.pi / 2, 90)) ** 2
    ax.plot(ratios, list(map(boundary, ratios)), color=RED, lw=2.2, label="Donoho–Tanner curve")
    dots = {"mfc": "white", "mec": INK, "ms": 4.5, "label": "measured"}
    ax.plot(middles / n, ks / middles, "o", **dots)
    ax.axhline(1 / 4, color=ORANGE, linestyle="--", linewidth=1.4, label="$m = 4k$")
    ax.text(0.3, 0.66, "fails", ha="center", size="x-large")
    ax.text(0.72, 0.11, "succeeds", ha="center", size="x-large", color="white")
    ax.set(xlabel="measurements for each entry, $m/n$", xlim=(0, 1), ylim=(0, 1))
    ax.set(ylabel="nonzeros for each measurement, $k/m$")
    ax.legend(loc="upper left")
    figure.colorbar(ScalarMappable(cmap=_SHADES), ax=ax, label="share recovered", aspect=30)


def subtraction(g: NDArray, k: int, tau: float, energy: Callable[[NDArray], NDArray]) -> Figure:
    """What is left of g once w is taken away, for a signal that starts with k positive entries.

    ``energy`` gives the expected energy of what is left, as a function of τ.
    """
    figure, (left, right) = panels(1, 2, height=3.2, width_ratios=(3, 2))
    places = np.arange(len(g))
    w = np.where(places < k, tau, g.clip(-tau, tau))
    left.fill_between([k - 0.5, len(g)], -tau, tau, color=GREY, alpha=0.18, lw=0)
    left.hlines(tau, -1, k - 0.5, color=INK, linewidth=1)
    for part, color, name in [(places < k, RED, "on"), (places >= k, BLUE, "off")]:
        left.vlines(places[part], w[part], g[part], color=color, label=f"{name} the support")
    left.plot(g, ".", color=INK, markersize=3)
    left.set(xlabel="index $j$", ylabel="$g_j$", xlim=(-1, len(g)), ylim=(-3.3, 3.3))
    left.set(title="what is left, $g - w$")
    taus = np.linspace(0, 3, 100)
    right.plot(taus, energy(taus), color=GREEN)
    right.plot(tau, height := energy(np.array(tau)), "o", color=INK, ms=7, clip_on=False)
    right.set(title=f"its mean energy, {height:.0f}", xlabel=r"$\tau$", xlim=(0, 3))
    right.set_ylim(bottom=0)
    right.grid()
    figure.legend(loc="outside upper center", ncols=2)
    return figure


def sharpening(needed: Mapping[int, NDArray], predicted: float) -> None:
    """For each n, the share of problems that m rows solve, given the rows that each needed."""
    _, ax = panels(height=3.1)
    for (n, rows), (style, color) in zip(needed.items(), reversed(_LINES), strict=True):
        ms = np.arange(n + 1)
        shares = np.mean(rows[:, None] <= ms, axis=0)
        ax.plot(ms / n, shares, style[1:], color=color, label=f"$n = {n}$")
    ax.axvline(predicted, color=RED, linewidth=1.2, label="predicted")
    ax.set(xlabel="$m/n$", ylabel="share recovered", xlim=(0.1, 0.6))
    ax.grid()
    ax.legend(loc="lower right")


def slices(ms: NDArray, rates: Mapping[str, NDArray], predicted: Mapping[int, float]) -> None:
    """Success against m, with a panel for each k.

    Each table has a row for each k. So may ``ms``, if the panels cover different values of m.
    """
    ms = np.broadcast_to(ms, (len(predicted), np.shape(ms)[-1]))
    figure, axes = panels(1, len(predicted), height=3.1, sharey=True)
    for i, (ax, (k, rows)) in enumerate(zip(axes, predicted.items(), strict=True)):
        for (name, table), (style, color) in zip(rates.items(), _LINES, strict=True):
            ax.plot(ms[i], table[i], style, color=color, ms=3.5, linewidth=1.4, label=name)
        ax.axvline(rows, color=RED, linewidth=1.2, label="predicted")
        ax.set(title=f"$k = {k}$", xlabel="measurements $m$")
        ax.grid()
    axes[0].set(ylabel="share recovered")
    figure.legend(
        *axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=4, columnspacing=1.2
    )


def typical_and_worst(signals: Sequence[NDArray], answers: Sequence[NDArray]) -> None:
    """The answers for a random signal and for a hostile one, against the truth."""
    _, axes = panels(2, 1, height=4.2, sharex=True, sharey=True)
    titles = ("a signal drawn at random", "a signal chosen after seeing the matrix")
    for ax, title, x, z, color in zip(axes, titles, signals, answers, (BLUE, ORANGE), strict=True):
        stems(ax, z, truth=x, color=color)
        ax.set(title=title, ylabel="estimate")
    axes[1].set(xlabel="index $j$")
    axes[0].figure.legend(*axes[0].get_legend_handles_labels(), loc="outside upper right")


def guarantees(
    ns: NDArray,
    rows: Sequence[Mapping[str, float]],
    observed: Mapping[int, float],
    kinds: Mapping[str, str],
) -> None:
    """The rows that each result asks for at each n, beside those that were needed.

    ``kinds`` marks a result as "one signal", "strong threshold" or "limit". The rest hold for
    every signal.
    """
    figure, ax = panels(height=6.8)
    looks = {"every signal": (BLUE, "-"), "one signal": (RED, "--"), "limit": (INK, ":")}
    if "strong threshold" in kinds.values():
        looks["strong threshold"] = (GREEN, "-.")
    names = sorted(rows[-1], key=rows[-1].__getitem__)
    top, height = 4e5, 0.0
    for name in names:
        color, style = looks[kinds.get(name, "every signal")]
        values = [row[name] for row in rows]
        ax.loglog(ns, values, style, color=color, linewidth=1.4)
        height = max(values[-1], 1.42 * height)  # Keeps the labels apart.
        leader = {"arrowstyle": "-", "color": GREY, "linewidth": 0.6, "relpos": (0, 0.5)}
        ends = (ns[-1], values[-1]), (2 * ns[-1], height)
        ax.annotate(name, *ends, va="center", color=color, fontsize="small", arrowprops=leader)
    ax.fill_between(ns, ns, np.maximum(ns, top), color=GREY, alpha=0.18, linewidth=0)
    ax.text(1.3 * ns[0], top / 1.5, "$m > n$: no saving", fontsize="small")
    for kind, (color, style) in looks.items():
        ax.plot([], [], style, color=color, linewidth=1.4, label=kind)
    ax.plot(
        list(observed), list(observed.values()), "o", color=INK, clip_on=False, label="observed"
    )
    ax.set(xlabel="entries of the signal $n$", ylabel="measurements $m$")
    ax.set(xlim=(ns[0], ns[-1]), ylim=(4, top))
    figure.legend(loc="outside upper center", ncols=len(looks) + 1, columnspacing=1.2)
