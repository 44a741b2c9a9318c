"""Figures for the chapter on random Fourier rows."""

from collections.abc import Mapping

import numpy as np
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from numpy.typing import NDArray

from csbook.plots.style import BLUE, GREEN, GREY, INK, ORANGE, RED, panels

_STYLES = ((BLUE, "o", "-"), (ORANGE, "s", "--"), (GREEN, "^", "-."))


def alias(x: NDArray, impostor: NDArray, q: int) -> None:
    """A signal, every q-th sample of it, and another signal with the same samples."""
    figure, ax = panels(height=2.8)
    ax.plot(x, color=BLUE, label="signal in the band")
    ax.plot(impostor, "--", color=ORANGE, linewidth=1.3, label="signal outside it")
    ax.plot(range(0, len(x), q), x[::q], "o", color=INK, label="samples of both")
    ax.set(xlabel="index $j$", ylabel="$x_j$")
    figure.legend(loc="outside upper center", ncols=3)


def deviations(ms: NDArray, medians: Mapping[str, NDArray], promised: NDArray) -> None:
    """How far Gram matrices are from the identity, and a bound that is valid up to 1."""
    _, ax = panels(height=3.1)
    valid = promised <= 1
    ax.loglog(ms[valid], promised[valid], ":", color=INK, label="the theorem's bound")
    for (name, values), (colour, marker, line) in zip(medians.items(), _STYLES, strict=False):
        ax.loglog(ms, values, color=colour, marker=marker, linestyle=line, label=name)
    ax.set_xticks(ms, [str(m) for m in ms])
    ax.set_yticks([0.1, 0.2, 0.5, 1, 2], ["0.1", "0.2", "0.5", "1", "2"])
    ax.minorticks_off()
    ax.set(xlabel="rows $m$", ylabel=r"median of $\Vert A_S^* A_S - I \Vert_2$")
    ax.grid()
    ax.legend(loc="upper right")


def certificate(x: NDArray, correlations: NDArray, reach: float) -> Figure:
    """The correlations of a dual vector, by index and in the complex plane."""
    figure, (left, right) = panels(1, 2, height=3.3, width_ratios=(3, 2))
    on, sizes = x != 0, np.abs(correlations)
    kinds = (
        (~on & (sizes < 1), {"marker": ".", "color": BLUE, "label": "off $S$, below 1"}),
        (~on & (sizes >= 1), {"marker": "x", "color": RED, "label": "off $S$, too large"}),
        (on, {"marker": "o", "color": INK, "mfc": "none", "ms": 8, "label": "on $S$"}),
    )
    circle = np.exp(1j * np.linspace(0, 2 * np.pi, 200))
    left.axhline(1, color=GREY, linewidth=1)
    right.plot(circle.real, circle.imag, color=GREY, linewidth=1)
    for chosen, style in kinds:
        left.plot(np.flatnonzero(chosen), sizes[chosen], linestyle="", **style)
        right.plot(correlations[chosen].real, correlations[chosen].imag, linestyle="", **style)
    left.set(xlabel="column $j$", ylabel=r"$|\langle a_j, y \rangle|$", ylim=(0, reach))
    right.set(xlabel="real part", ylabel="imaginary part", aspect="equal")
    right.set(xlim=(-reach, reach), ylim=(-reach, reach))
    figure.legend(*left.get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return figure


def stages(ms: NDArray, shares: Mapping[str, NDArray], promised: float) -> None:
    """How often each condition holds as rows are added, and the rows that the theorem asks for."""
    figure, ax = panels(height=3.1)
    for (name, values), (colour, marker, line) in zip(shares.items(), _STYLES, strict=True):
        ax.semilogx(ms, values, color=colour, marker=marker, linestyle=line, label=name)
    ax.axvline(promised, color=INK, linestyle=":")
    ax.text(promised / 1.08, 0.55, "the theorem\nasks for", ha="right", fontsize="small")
    ticks = [20, 50, 100, 200, 500, 1000, round(promised)]
    ax.set_xticks(ticks, [str(tick) for tick in ticks])
    ax.minorticks_off()
    ax.set(xlabel="rows $m$", ylabel="share of the trials")
    ax.grid()
    figure.legend(loc="outside upper center", ncols=3)


def missed_combs(chances: Mapping[int, NDArray]) -> None:
    """For each k, the probability of missing a comb with 0, 1, 2, … rows."""
    figure, ax = panels(height=3.0)
    for (k, values), (colour, _, line) in zip(chances.items(), _STYLES, strict=True):
        ax.plot(np.arange(len(values)) / k, values, line, color=colour, label=f"$k = {k}$")
    places = np.log(list(chances))
    heights = [values[round(k * np.log(k))] for k, values in chances.items()]
    ax.plot(places, heights, "o", color=INK, label=r"at $m = k \,\log\, k$")
    ax.set(xlabel="rows for each nonzero entry, $m/k$", ylabel="chance of missing a comb")
    ax.set_xlim(left=0)
    ax.grid()
    figure.legend(loc="outside upper center", ncols=4)


def haar_spectra(U: NDArray) -> None:
    """The squared entries of the Fourier transform of Haar's basis, and the peak of each row."""
    figure, (left, right) = panels(1, 2, height=3.5, sharey=True, width_ratios=(3, 2))
    n = len(U)
    energy, frequencies = np.fft.fftshift(np.abs(U) ** 2, axes=0), np.arange(n) - n // 2
    faintest = 0.1 / n
    picture = left.imshow(
        energy.clip(min=faintest),
        cmap="Blues",
        norm=LogNorm(faintest, 1),
        origin="lower",
        aspect="auto",
        interpolation="nearest",
        extent=(-0.5, n - 0.5, frequencies[0] - 0.5, frequencies[-1] + 0.5),
    )
    figure.colorbar(picture, ax=left, pad=0.02)
    left.set_title("$|U_{lj}|^2$")
    left.set(xlabel="wavelet $j$, from coarse to fine", ylabel="frequency $l$")
    right.semilogx(energy.max(axis=1), frequencies, ".", color=BLUE, label=r"peak $\gamma_l$")
    positive = np.arange(1, n // 2 + 1)
    right.semilogx(1 / positive, positive, color=INK, linewidth=1, label="$1/|l|$")
    right.semilogx(1 / positive, -positive, color=INK, linewidth=1)
    right.set(xlabel="largest in the row", ylim=(frequencies[0] - 0.5, frequencies[-1] + 0.5))
    right.legend(loc="upper right")
