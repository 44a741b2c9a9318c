"""Differences between neighbours on a grid, for real or complex images."""

import math

import numpy as np
import scipy.fft


class Grid:
    """Forward differences D on a grid of any dimension; those across the far edge are zero."""

    def __init__(self, sides: tuple[int, ...]) -> None:
        self.sides, self.size = sides, math.prod(sides)
        # How far apart neighbours lie in the flat image, along each axis.
        self._strides = [math.prod(sides[axis + 1 :]) for axis in range(len(sides))]
        # The DCT diagonalises DᵀD, with these eigenvalues.
        waves = (4 * np.sin(np.pi * np.arange(side) / (2 * side)) ** 2 for side in sides)
        self._eigenvalues = np.sum(np.meshgrid(*waves, indexing="ij"), axis=0)
        self.squared_norm = 4.0 * max(sum(side > 1 for side in sides), 1)
        self._eigenvalues.flat[0] = math.inf

    def differences(self, x: np.ndarray, out: np.ndarray | None = None) -> np.ndarray:
        x = x.ravel()
        result = np.empty((len(self.sides), self.size), x.dtype) if out is None else out
        for row, side, stride in zip(result, self.sides, self._strides, strict=True):
            np.subtract(x[stride:], x[:-stride], out=row[:-stride])
            row.reshape(-1, side, stride)[:, -1] = 0
        return result

    def variation(self, x: np.ndarray) -> float:
        return float(point_norms(self.differences(x)).sum())

    def adjoint(self, field: np.ndarray) -> np.ndarray:
        """Return Dᵀp, for a field that is zero across the far edge, as all differences are."""
        result = np.zeros(self.size, field.dtype)
        for row, stride in zip(field, self._strides, strict=True):
            result -= row
            result[stride:] += row[:-stride]
        return result

    def balance(self, field: np.ndarray, sources: np.ndarray) -> np.ndarray:
        """Return the p nearest to ``field`` with Dᵀp = sources, which must sum to zero."""
        excess = scipy.fft.dctn((sources - self.adjoint(field)).reshape(self.sides))
        return field + self.differences(scipy.fft.idctn(excess / self._eigenvalues))


def point_norms(field: np.ndarray) -> np.ndarray:
    """Return the length of the field's vector at each point of the grid."""
    conjugate = field.conj() if np.iscomplexobj(field) else field
    return np.sqrt(np.einsum("ij,ij->j", conjugate, field).real)
