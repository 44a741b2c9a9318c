"""Test signals, real data, and measures of how well they were recovered."""

import gzip
from importlib import resources

import numpy as np
import pywt.data
import scipy.linalg
from numpy.typing import ArrayLike

from csbook._core.arguments import Seed, read_array, read_count, read_generator
from csbook.files import load_audio

__all__ = [
    "best_k_term_error",
    "ecg",
    "guitar",
    "mri_slice",
    "photograph",
    "psnr",
    "shepp_logan",
    "snr",
    "sparse_signal",
]

# Brightness added in tenths, the two half-axes, the centre, and the tilt in degrees.
_HEAD_ELLIPSES = (
    (10, 0.69, 0.92, 0.0, 0.0, 0),
    (-8, 0.6624, 0.874, 0.0, -0.0184, 0),
    (-2, 0.11, 0.31, 0.22, 0.0, -18),
    (-2, 0.16, 0.41, -0.22, 0.0, 18),
    (1, 0.21, 0.25, 0.0, 0.35, 0),
    (1, 0.046, 0.046, 0.0, 0.1, 0),
    (1, 0.046, 0.046, 0.0, -0.1, 0),
    (1, 0.046, 0.023, -0.08, -0.605, 0),
    (1, 0.023, 0.023, 0.0, -0.606, 0),
    (1, 0.023, 0.046, 0.06, -0.605, 0),
)


def sparse_signal(n: int, k: int, rng: Seed, *, values: str = "gaussian") -> np.ndarray:
    """Draw a vector of length n with k nonzeros, on a uniformly random support.

    Parameters
    ----------
    n, k : int
        The length, and the number of nonzeros.
    rng : Generator or int
        The source of randomness, or a seed for one.
    values : str
        ``"gaussian"`` for standard normal nonzeros, or ``"signs"`` for ±1.

    Examples
    --------
    >>> import csbook as cs
    >>> print(abs(cs.sparse_signal(100, 3, 0, values="signs")).sum())
    3.0
    """
    n, k = read_count(n, "n", minimum=1), read_count(k, "k")
    if k > n:
        raise ValueError(f"k must be at most n = {n}, got {k}")
    if values not in ("gaussian", "signs"):
        raise ValueError(f"values must be 'gaussian' or 'signs', got {values!r}")
    rng = read_generator(rng)
    x = np.zeros(n)
    support = rng.choice(n, k, replace=False)
    x[support] = rng.standard_normal(k) if values == "gaussian" else rng.choice([-1.0, 1.0], k)
    return x


def photograph() -> np.ndarray:
    """Return a 512 × 512 grey photograph of a man with a camera, with values in [0, 1].

    Lav Varshney took it and released it under CC0. It is read from the installed
    PyWavelets.

    Examples
    --------
    >>> import csbook as cs
    >>> cs.photograph().shape
    (512, 512)
    """
    return pywt.data.camera() / 255.0


def ecg() -> np.ndarray:
    """Return 1024 samples of an electrocardiogram, in the recorder's own units.

    The record is distributed by the PyWavelets developers, and is read from their package.

    Examples
    --------
    >>> import csbook as cs
    >>> cs.ecg()[:4]
    array([-86., -87., -87., -89.])
    """
    return pywt.data.ecg().astype(float)


def guitar() -> tuple[np.ndarray, int]:
    """Return 3.5 seconds of harmonics played on a guitar, and the samples per second.

    The samples are mono and lie in [−1, 1], as those of ``load_audio`` do. BStateham made the
    recording and released it under CC0. It is stored in the package, as trimmed for Sonic Pi,
    with its notice in ``recordings/guitar.txt``.

    Examples
    --------
    >>> import csbook as cs
    >>> sound, rate = cs.guitar()
    >>> rate, round(len(sound) / rate, 1)
    (44100, 3.5)
    """
    with resources.as_file(resources.files("csbook") / "recordings" / "guitar.flac") as path:
        return load_audio(path)


def mri_slice() -> np.ndarray:
    """Return a 256 × 256 magnetic resonance image of a head, scaled to [0, 1].

    It is the sample ``s1045.ima.gz`` distributed by the Matplotlib developers, and is read
    from their package. It is a finished magnitude image, not a scanner's raw measurements.
    Its background, 57% of the pixels, is exactly zero, which flatters a score over all of them.

    Examples
    --------
    >>> import csbook as cs
    >>> scan = cs.mri_slice()
    >>> print(scan.shape, scan.min(), scan.max())
    (256, 256) 0.0 1.0
    """
    from matplotlib.cbook import get_sample_data

    with gzip.open(str(get_sample_data("s1045.ima.gz", asfileobj=False))) as file:
        scan = np.frombuffer(file.read(), ">u2").reshape(256, 256)
    return scan / scan.max()


def shepp_logan(size: int) -> np.ndarray:
    """Return the size × size head phantom, a sum of ten ellipses, with values in [0, 1].

    The ellipses are those of L. A. Shepp and B. F. Logan (1974), with the stronger
    contrasts of P. Toft (1996). Each pixel takes the value at its centre, so the image is
    piecewise constant and its gradient is exactly sparse. The cost is O(size²).

    Examples
    --------
    >>> import csbook as cs
    >>> sorted(set(cs.shepp_logan(256).ravel().tolist()))
    [0.0, 0.1, 0.2, 0.3, 0.4, 1.0]
    """
    size = read_count(size, "size", minimum=1)
    centres = (2 * np.arange(size) + 1) / size - 1
    tenths = np.zeros((size, size), dtype=int)
    for brightness, width, height, x, y, tilt in _HEAD_ELLIPSES:
        across, up = centres - x, -centres[:, None] - y
        cos, sin = np.cos(np.radians(tilt)), np.sin(np.radians(tilt))
        u = across * (cos / width) + up * (sin / width)
        v = up * (cos / height) - across * (sin / height)
        tenths[u**2 + v**2 <= 1] += brightness
    return tenths / 10


def best_k_term_error(x: ArrayLike, k: int) -> float:
    """Return σ_k(x), the ℓ1 norm of x outside its k entries of largest modulus.

    It is the ℓ1 distance from x to the nearest k-sparse vector. An array of any shape
    counts as one vector. The cost is O(n log n).

    Examples
    --------
    >>> import csbook as cs
    >>> cs.best_k_term_error([5, -1, 0.5, -7], 2)
    1.5
    """
    moduli = np.sort(np.abs(read_array(x, "x")), axis=None)[::-1]
    return float(moduli[read_count(k, "k") :].sum())


def _rms(values: np.ndarray) -> float:
    # The BLAS norm of a flat array rescales, so it neither overflows nor underflows.
    return float(scipy.linalg.norm(values.ravel()) / np.sqrt(values.size))


def _decibels(truth: ArrayLike, estimate: ArrayLike, peak: float | None) -> float:
    x, guess = read_array(truth, "truth"), read_array(estimate, "estimate")
    if x.size == 0:
        raise ValueError(f"truth is empty: it has shape {x.shape}")
    if x.shape != guess.shape and not (x.size == guess.size and 1 in (x.ndim, guess.ndim)):
        raise ValueError(f"truth has shape {x.shape}, but estimate has shape {guess.shape}")
    signal, error = peak or _rms(x), _rms(x.ravel() - guess.ravel())
    if error == 0:
        return np.inf
    return float(20 * (np.log10(signal) - np.log10(error))) if signal else -np.inf


def psnr(truth: ArrayLike, estimate: ArrayLike) -> float:
    """Return the peak signal-to-noise ratio in decibels, for images whose white is 1.

    It is −10 log₁₀ of the mean squared error, and infinite for a perfect estimate. Halving
    the error adds 6 dB. Either image may be flattened, as a solver returns it.

    Examples
    --------
    >>> import csbook as cs
    >>> round(cs.psnr([0.0, 1.0], [0.01, 0.99]), 6)
    40.0
    """
    return _decibels(truth, estimate, peak=1.0)


def snr(truth: ArrayLike, estimate: ArrayLike) -> float:
    """Return the signal-to-noise ratio 20 log₁₀(‖truth‖/‖truth − estimate‖), in decibels.

    It does not depend on the units, and is infinite for a perfect estimate. Either array
    may be flattened.

    Examples
    --------
    >>> import csbook as cs
    >>> round(cs.snr([3, 4], [3, 4.5]), 6)
    20.0
    """
    return _decibels(truth, estimate, peak=None)
