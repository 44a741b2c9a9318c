"""Matrix-free operators: subsampled fast transforms and orthogonal wavelet bases.

Each is a SciPy ``LinearOperator`` that acts on flattened arrays, real or complex, one at a
time or as the columns of a matrix. ``A @ x`` applies it and ``A.H @ y`` its adjoint.
"""

from collections.abc import Callable, Sequence
from functools import cache, partial
from math import prod

import numpy as np
import pywt
import scipy.fft
import scipy.linalg
import scipy.sparse
from numpy.typing import ArrayLike
from scipy.sparse.linalg import LinearOperator

from csbook._core.arguments import Seed, read_count, read_generator

__all__ = ["subsampled_dct", "subsampled_fourier", "subsampled_hadamard", "wavelet_basis"]

Shape = int | Sequence[int]
# A transform acts on a stack of signals, whose first axis counts them.
_Transform = Callable[[np.ndarray], np.ndarray]
_MANY_LINES = 16  # from here on a sparse matrix filters an array's lines faster than PyWavelets


def read_shape(shape: Shape) -> tuple[int, ...]:
    """Read a length, or a sequence of lengths, as a tuple of positive ints."""
    sides = np.atleast_1d(np.asarray(shape, dtype=object))
    if sides.size == 0:
        raise ValueError("shape must have at least one side, but it is empty")
    return tuple(read_count(side, "each side of shape", minimum=1) for side in sides)


class _StackOperator(LinearOperator):
    """An operator defined by what it and its adjoint do to a stack of signals, one in each row."""

    def _apply(self, signals: np.ndarray) -> np.ndarray:
        raise NotImplementedError

    def _apply_adjoint(self, signals: np.ndarray) -> np.ndarray:
        raise NotImplementedError

    def _matmat(self, X: np.ndarray) -> np.ndarray:
        return _on_columns(self._apply, X)

    def _rmatmat(self, Y: np.ndarray) -> np.ndarray:
        return _on_columns(self._apply_adjoint, Y)

    def _rmatvec(self, y: np.ndarray) -> np.ndarray:
        if y.shape[-1] != self.shape[0]:  # a column, as SciPy passes before 1.18
            return self._rmatmat(y)
        return self._rmatmat(np.asarray(y)[..., None])[..., 0]


def _on_columns(transform: _Transform, columns: np.ndarray) -> np.ndarray:
    """Transform the columns of a matrix, or from SciPy 1.18 on, of a batch with leading axes."""
    rows = np.asarray(columns, dtype=complex if np.iscomplexobj(columns) else float).mT
    images = transform(rows.reshape(-1, rows.shape[-1]))
    return images.reshape(*rows.shape[:-1], images.shape[-1]).mT


class _Subsampled(_StackOperator):
    """Some rows of a unitary transform, applied after an optional permutation."""

    def __init__(
        self,
        sides: tuple[int, ...],
        rows: ArrayLike,
        scramble: Seed | None,
        transforms: tuple[_Transform, _Transform],
        dtype: type,
    ) -> None:
        n = prod(sides)
        self._sides = sides
        self._rows = _row_indices(rows, sides)
        self._forward, self._inverse = transforms
        self._order: np.ndarray | None = None
        if scramble is not None:
            self._order = read_generator(scramble, "scramble").permutation(n)
            self._undo_order = np.argsort(self._order)
        super().__init__(np.dtype(dtype), (len(self._rows), n))

    def _apply(self, signals: np.ndarray) -> np.ndarray:
        if self._order is not None:
            signals = signals.take(self._order, axis=1)
        spectra = self._forward(signals.reshape(-1, *self._sides))
        return spectra.reshape(signals.shape).take(self._rows, axis=1)

    def _apply_adjoint(self, samples: np.ndarray) -> np.ndarray:
        spectra = np.zeros((len(samples), self.shape[1]), samples.dtype)
        spectra[:, self._rows] = samples
        signals = self._inverse(spectra.reshape(-1, *self._sides)).reshape(spectra.shape)
        if self._order is not None:
            signals = signals.take(self._undo_order, axis=1)
        return signals


class _SubsampledFourier(_Subsampled):
    """Does half of the work on a real signal, whose coefficients at l and −l are conjugates."""

    def __init__(self, sides: tuple[int, ...], rows: ArrayLike) -> None:
        transforms = _unitary(scipy.fft.fftn, sides), _unitary(scipy.fft.ifftn, sides)
        super().__init__(sides, rows, None, transforms, complex)
        self._half = (*sides[:-1], sides[-1] // 2 + 1)  # the shape of a real FFT
        here = np.array(np.unravel_index(self._rows, sides))
        opposites = np.ravel_multi_index(tuple(-here), sides, mode="wrap")

        # Both of a pair are read from one place, so that they are conjugates to the last digit.
        last, opposite_last = here[-1], -here[-1] % sides[-1]
        flipped = np.where(last == opposite_last, self._rows > opposites, last > opposite_last)
        sources = np.where(flipped, -here % np.array(sides)[:, None], here)
        self._sources = np.ravel_multi_index(tuple(sources), self._half)
        self._signs = np.where(self._rows == opposites, 0.0, np.where(flipped, -1.0, 1.0))

        self._in_half = np.flatnonzero(last <= opposite_last)
        self._places = np.ravel_multi_index(tuple(here[:, self._in_half]), self._half)
        row_of = np.full(prod(sides), -1)
        row_of[self._rows] = np.arange(len(self._rows))
        self._partners = row_of[opposites] if row_of[opposites].min() >= 0 else None

    def _apply(self, signals: np.ndarray) -> np.ndarray:
        if np.iscomplexobj(signals) and signals.imag.any():
            return super()._apply(signals)
        spectra = _unitary(scipy.fft.rfftn, self._sides)(signals.real.reshape(-1, *self._sides))
        samples = spectra.reshape(len(signals), prod(self._half)).take(self._sources, axis=1)
        samples.imag *= self._signs
        return samples

    def _apply_adjoint(self, samples: np.ndarray) -> np.ndarray:
        if self._partners is None or (samples.take(self._partners, axis=1) != samples.conj()).any():
            return super()._apply_adjoint(samples)
        spectra = np.zeros((len(samples), prod(self._half)), complex)
        spectra[:, self._places] = samples.take(self._in_half, axis=1)
        inverse = _unitary(partial(scipy.fft.irfftn, s=self._sides), self._sides)
        signals = inverse(spectra.reshape(-1, *self._half))
        return signals.reshape(len(samples), self.shape[1]).astype(complex)


def _row_indices(rows: ArrayLike, sides: tuple[int, ...]) -> np.ndarray:
    n, chosen = prod(sides), np.array(rows)
    if chosen.dtype == bool:
        if chosen.shape not in (sides, (n,)):
            raise ValueError(f"the mask rows has shape {chosen.shape}, but the signal has {sides}")
        chosen = np.flatnonzero(chosen)
    if chosen.size == 0:
        raise ValueError("rows selects nothing: keep at least one row")
    if chosen.ndim != 1 or chosen.dtype.kind not in "iu":
        raise ValueError(
            "rows must be a flat list of integer indices or a boolean mask, "
            f"got {chosen.dtype} values of shape {chosen.shape}"
        )
    if chosen.min() < 0 or chosen.max() >= n:
        raise ValueError(
            f"rows must lie between 0 and {n - 1}, but run from {chosen.min()} to {chosen.max()}"
        )
    values, counts = np.unique(chosen, return_counts=True)
    if counts.max() > 1:
        raise ValueError(
            f"rows must be distinct, but {values[counts.argmax()]} is repeated "
            "(a mask must have dtype bool)"
        )
    return chosen.astype(np.intp)


def _unitary(transform: Callable[..., np.ndarray], sides: tuple[int, ...]) -> _Transform:
    return partial(transform, axes=tuple(range(1, len(sides) + 1)), norm="ortho")


@cache
def _orthogonal_hadamard(n: int) -> np.ndarray:
    return scipy.linalg.hadamard(n, float) / np.sqrt(n)


def _walsh_hadamard(signals: np.ndarray) -> np.ndarray:
    # H_n is a Kronecker product of small Hadamard matrices: apply one along each digit.
    count, n = signals.shape
    result, done = signals, 1
    while done < n:
        radix = min(16, n // done)
        factor, rest = _orthogonal_hadamard(radix), n // (done * radix)
        if rest > 1:
            result = factor @ result.reshape(count * done, radix, rest)
        else:  # one product of matrices is quicker than many with a vector
            result = result.reshape(count * done, radix) @ factor
        done *= radix
    return result.reshape(count, n)


def subsampled_fourier(shape: Shape, rows: ArrayLike) -> LinearOperator:
    """Return the operator that keeps some coefficients of the unitary DFT.

    ``A @ x.ravel()`` equals ``fftn(x, norm="ortho").ravel()[rows]``. The rows are
    orthonormal, so ``A.H @ b`` is the least-norm solution of Ax = b. A product costs
    O(n log n).

    Parameters
    ----------
    shape : int or tuple of int
        The shape of the signal, which has n entries in all.
    rows : array_like
        Distinct flat indices, in the order wanted, or a boolean mask. Frequency zero is at
        index 0, as in NumPy: apply ``ifftshift`` to a mask drawn about the centre.

    Examples
    --------
    >>> import csbook as cs
    >>> A = cs.subsampled_fourier(4, [0, 2])
    >>> (A @ [1, 2, 3, 4]).real
    array([ 5., -1.])
    """
    return _SubsampledFourier(read_shape(shape), rows)


def subsampled_dct(
    shape: Shape, rows: ArrayLike, *, scramble: Seed | None = None
) -> LinearOperator:
    """Return the operator that keeps some coefficients of the orthogonal DCT-II.

    Without scrambling, ``A @ x.ravel()`` equals ``dctn(x, norm="ortho").ravel()[rows]``.
    The rows are real and orthonormal. Row 0 is constant, and is the only one that sees the
    mean of x. A product costs O(n log n).

    Parameters
    ----------
    shape : int or tuple of int
        The shape of the signal, which has n entries in all.
    rows : array_like
        Distinct flat indices, in the order wanted, or a boolean mask.
    scramble : Generator or int, optional
        Draws a fixed permutation that is applied to the entries of x first. It makes the
        rows look like noise, and so incoherent with wavelets.

    Examples
    --------
    >>> import csbook as cs
    >>> A = cs.subsampled_dct((2, 2), [0, 3], scramble=0)
    >>> print(A.shape, (A @ [1, 2, 3, 4])[0].round(6))
    (2, 4) 5.0
    """
    sides = read_shape(shape)
    transforms = _unitary(scipy.fft.dctn, sides), _unitary(scipy.fft.idctn, sides)
    return _Subsampled(sides, rows, scramble, transforms, float)


def subsampled_hadamard(n: int, rows: ArrayLike, *, scramble: Seed | None = None) -> LinearOperator:
    """Return the operator made of some rows of H/√n, for Sylvester's Hadamard matrix H.

    The rows are orthonormal with entries ±1/√n, patterns that an array of mirrors can
    show. A product costs O(n log n).

    Parameters
    ----------
    n : int
        The length of the signal, a power of 2.
    rows, scramble
        As for ``subsampled_dct``.

    Examples
    --------
    >>> import csbook as cs
    >>> cs.subsampled_hadamard(4, [0, 1]) @ [1, 2, 3, 4]
    array([ 5., -1.])
    """
    n = read_count(n, "n", minimum=1)
    if n & (n - 1):
        raise ValueError(f"n must be a power of 2, got {n}; subsampled_dct takes any size")
    return _Subsampled((n,), rows, scramble, (_walsh_hadamard, _walsh_hadamard), float)


def _halving_matrix(side: int, wavelet: str) -> scipy.sparse.csr_array:
    """One level of the periodic transform. In each half, a row is the last moved two places on."""
    spike, moves = np.eye(1, side // 2)[0], np.arange(0, side, 2)[:, None]
    halves = []
    for coarse, detail in (spike, None), (None, spike):
        row = pywt.idwt(coarse, detail, wavelet, "periodization")
        taps = np.flatnonzero(row)
        entries, columns = np.tile(row[taps], len(moves)), ((taps + moves) % side).ravel()
        starts = len(taps) * np.arange(len(moves) + 1)
        halves.append(scipy.sparse.csr_array((entries, columns, starts), (len(moves), side)))
    return scipy.sparse.vstack(halves, format="csr")


def _multiply_lines(matrix: scipy.sparse.csr_array, array: np.ndarray, axis: int) -> None:
    lines = array.swapaxes(0, axis)
    lines[...] = (matrix @ lines.reshape(len(lines), -1)).reshape(lines.shape)


class _WaveletBasis(_StackOperator):
    """Periodic wavelet synthesis, done in place on the shrinking corner of the array."""

    def __init__(self, sides: tuple[int, ...], wavelet: str, level: int) -> None:
        self._sides = sides
        self._wavelet = wavelet
        self._steps = []
        corner = list(sides)
        for _ in range(level):
            block = [slice(None), *(slice(side) for side in corner)]
            for axis, side in enumerate(corner, start=1):
                if side > 1:
                    # The last sample of an odd side is left alone, which keeps Ψ orthogonal.
                    length = side - side % 2
                    even = (*block[:axis], slice(length), *block[axis + 1 :])
                    matrices = None
                    if prod(sides) >= _MANY_LINES * sides[axis - 1]:
                        matrix = _halving_matrix(length, wavelet)
                        matrices = matrix, matrix.T.tocsr()
                    self._steps.append((even, axis, matrices))
            corner = [max(side // 2, 1) for side in corner]
        super().__init__(np.dtype(float), (prod(sides), prod(sides)))

    def _apply(self, coefficients: np.ndarray) -> np.ndarray:
        stack = coefficients.copy().reshape(-1, *self._sides)
        for block, axis, matrices in reversed(self._steps):
            if matrices:
                _multiply_lines(matrices[1], stack[block], axis)
            else:
                coarse, detail = np.split(stack[block], 2, axis=axis)
                stack[block] = pywt.idwt(coarse, detail, self._wavelet, "periodization", axis=axis)
        return stack.reshape(coefficients.shape)

    def _apply_adjoint(self, signals: np.ndarray) -> np.ndarray:
        stack = signals.copy().reshape(-1, *self._sides)
        for block, axis, matrices in self._steps:
            if matrices:
                _multiply_lines(matrices[0], stack[block], axis)
            else:
                halves = pywt.dwt(stack[block], self._wavelet, "periodization", axis=axis)
                stack[block] = np.concatenate(halves, axis=axis)
        return stack.reshape(signals.shape)


def wavelet_basis(shape: Shape, wavelet: str = "db4", level: int | None = None) -> LinearOperator:
    """Return an orthogonal wavelet basis Ψ, which takes coefficients to a signal.

    So ``x = Psi @ s`` and ``s = Psi.T @ x``. The signal is treated as periodic, and
    ``s.reshape(shape)`` is the usual pyramid, with the coarsest scale in the first corner.
    Any shape works: where a side is odd, its last sample skips that step. A product costs
    O(n).

    Parameters
    ----------
    shape : int or tuple of int
        The shape of the signal, which has n entries in all.
    wavelet : str
        An orthogonal wavelet of PyWavelets, such as ``"haar"``, ``"db4"`` or ``"sym8"``.
    level : int, optional
        How many times the sides are halved. By default, for as long as the filter fits
        the shortest side that is longer than 1, and at least once.

    Examples
    --------
    >>> import csbook as cs
    >>> Psi = cs.wavelet_basis(4, "haar")
    >>> (Psi.T @ [3, 3, 1, 1]).round(6) + 0
    array([4., 2., 0., 0.])
    """
    sides = read_shape(shape)
    # The discrete Meyer filter is listed as orthogonal, but is only roughly so.
    known = wavelet in pywt.wavelist(kind="discrete") and wavelet != "dmey"
    if not (known and pywt.Wavelet(wavelet).orthogonal):
        raise ValueError(
            f"wavelet must name an orthogonal wavelet (haar, dbN, symN or coifN), got {wavelet!r}"
        )
    deepest = max(sides).bit_length() - 1
    if level is None:
        shortest = min((side for side in sides if side > 1), default=1)
        level = min(max(pywt.dwt_max_level(shortest, wavelet), 1), deepest)
    level = read_count(level, "level")
    if level > deepest:
        raise ValueError(f"level must be at most {deepest} for shape {sides}, got {level}")
    return _WaveletBasis(sides, wavelet, level)
