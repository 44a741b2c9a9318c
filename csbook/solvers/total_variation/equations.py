"""The set of x with ‖Ax − b‖ ≤ eps, in the form that a first-order method needs.

For a real x, complex equations count as two real ones each. Of b, only the part that x can produce
is kept: the rest is a fixed error, and is taken out of eps.
"""

import math

import numpy as np
import scipy.linalg
from scipy.sparse.linalg import LinearOperator, eigsh, lsqr

from csbook._core.arguments import ROUNDOFF
from csbook._core.conditioning import dependence, has_orthogonal_rows, sparse_entries
from csbook._core.linear_map import norm
from csbook._core.uneven_rows import void_equations
from csbook.problem import Problem

_MAX_SVD_WORK = 2**32
_MAX_GRAM_ROWS = 2500
_UNEVEN_ROWS = 100  # probing spreads rows of equal length by less than this
_LSQR_STEPS = 1000


class Equations:
    """Equations Bx = c, equivalent to Ax = b, with weights W for which ‖√W B‖ ≤ 1.

    The nearer √W B is to having orthonormal rows, the faster a first-order method converges. So
    where it is affordable, B is A in the basis of its left singular vectors.
    ``exact`` says that eps is 0, so that rows of uneven length may be rescaled.
    """

    def __init__(self, problem: Problem, real: bool, exact: bool) -> None:
        A, b = problem.A, problem.b
        self._A, self._is_split = A, real and np.iscomplexobj(b)
        self.dtype = np.dtype(float if real else complex)
        self._cutoff = dependence(problem.roundoff)
        self._left: np.ndarray | None = None
        self._B: np.ndarray | None = None
        self._sparse, self._faint = None, np.zeros(0, int)
        self._rows = np.ones(A.shape[0])
        is_even = A.dense is None and has_orthogonal_rows(A)  # only the lengths' ratios matter
        lengths = np.ones(A.shape[0]) if is_even else A.row_norms()
        if A.dense is not None and A.dense.size * min(A.shape) <= _MAX_SVD_WORK:
            if exact:
                self._rows = _balancing_factors(lengths, b)
            left, values, right = scipy.linalg.svd(self.split(A.dense), full_matrices=False)
            keep = values > values[0] * self._cutoff
            self._left, self._B = left[:, keep], values[keep, None] * right[keep]
            self.weights = values[keep] ** -2.0
            return

        if A.dense is not None and np.count_nonzero(A.dense) < 0.1 * A.dense.size:
            self._sparse = sparse_entries(A)
        factors = np.ones(len(lengths))
        if lengths.max() > _UNEVEN_ROWS * lengths[lengths > 0].min(initial=math.inf):
            factors = _balancing_factors(lengths, b)
        if exact:
            self._rows, factors = factors, np.ones(len(lengths))
        self.weights = np.tile(factors**2, 1 + self._is_split)
        if not lengths.any():
            return
        if exact and len(self.weights) <= _MAX_GRAM_ROWS and not has_orthogonal_rows(A):
            spikes = np.eye(len(self.weights))
            gram = np.array([self.apply(self.adjoint(spike)) for spike in spikes]).T
            squares, self._left = scipy.linalg.eigh(gram, driver="evd")
            self._noise = max(1e-13, 10 * problem.roundoff)  # squaring A loses half of its digits
            self._faint = np.flatnonzero(squares < self._noise * squares[-1])
            self.weights = 1 / (squares + max(1e-10, self._noise) * squares[-1])
        else:
            self.weights /= self._squared_norm()

    def _squared_norm(self) -> float:
        def gram(x: np.ndarray) -> np.ndarray:
            return self.adjoint(self.weights * self.apply(x))

        n = self._A.shape[1]
        if n <= 2:
            return float(np.linalg.norm([gram(spike) for spike in np.eye(n)], 2))
        operator = LinearOperator((n, n), gram, dtype=self.dtype)
        start = np.random.default_rng(0).standard_normal(n)
        image = gram(start)
        again = gram(image)
        value = norm(again) / (norm(image) or 1.0)
        if norm(again - value * image) < 1e-13 * norm(again):  # the only eigenvalue but zero
            return value
        values, vectors = eigsh(operator, 1, tol=1e-3, v0=start, ncv=min(n, 8))
        return float(values[0] + norm(gram(vectors[:, 0]) - values[0] * vectors[:, 0]))

    def split(self, b: np.ndarray) -> np.ndarray:
        """Return the equations' rows for a vector or matrix with a row for each of A's."""
        b = (b.T * self._rows).T
        return np.concatenate([b.real, b.imag]) if self._is_split else b

    def join(self, y: np.ndarray) -> np.ndarray:
        """Return the adjoint of ``split`` applied to y."""
        m = len(self._rows)
        return (y[:m] + 1j * y[m:] if self._is_split else y) * self._rows

    def reduce(self, b: np.ndarray) -> np.ndarray:
        """Take a vector in the coordinates of ``split`` to one with an entry for each row of B."""
        return b if self._left is None else (b.conj() @ self._left).conj()

    def expand(self, y: np.ndarray) -> np.ndarray:
        """Return the adjoint of ``reduce`` applied to y."""
        return y if self._left is None else self._left @ y

    def apply(self, x: np.ndarray) -> np.ndarray:
        """Return Bx."""
        if self._B is not None:
            return self._B @ x
        return self.reduce(self.split((self._A if self._sparse is None else self._sparse) @ x))

    def adjoint(self, y: np.ndarray) -> np.ndarray:
        """Return the adjoint of B applied to y."""
        if self._B is not None:
            return (y.conj() @ self._B).conj()
        y = self.join(self.expand(y))
        x = self._A.adjoint(y) if self._sparse is None else (y.conj() @ self._sparse).conj()
        return x.real if self._is_split else x

    def reachable_part(self, b: np.ndarray, near_enough: float = 0.0) -> np.ndarray:
        """Return c, the projection of a split b on the range of B, or all of it if in doubt."""
        c = self.reduce(b)
        if self._B is not None:
            return c
        if self._left is not None:
            if norm(c[self._faint]) > 30 * math.sqrt(self._noise) * norm(c):
                c[self._faint] = 0
            return c
        if self.weights.min() != self.weights.max():  # LSQR might overlook the short rows
            return c
        x, is_least = self._least_squares(c, np.sqrt(self.weights), near_enough / norm(b))
        return self.apply(x) if is_least else c

    def correction(self, residual: np.ndarray, eps: float) -> np.ndarray:
        """Return a short d with ‖residual − Bd‖ ≤ eps, as nearly as it can be found.

        It goes no further than it must, since undoing a blur in full would magnify the noise.
        """
        size = norm(residual)
        if size <= eps:
            return np.zeros(self._A.shape[1], self.dtype)
        if self._B is not None:
            return self.adjoint(shrink_norm(self.weights * residual, self.weights, eps))
        factors = np.ones(len(residual)) if eps else np.sqrt(self.weights)
        d = self._least_squares(residual, factors, eps / size)[0]
        if not eps:
            return d
        image = self.apply(d)
        along, spare = np.vdot(image, residual).real, (size - eps) * (size + eps)
        room = along**2 - norm(image) ** 2 * spare
        return d * (spare / (along + math.sqrt(room))) if room > 0 else d

    def _least_squares(
        self, b: np.ndarray, factors: np.ndarray, share: float
    ) -> tuple[np.ndarray, bool]:
        """Fit b until ``share`` of it is left, and tell whether no x could fit that well."""
        operator = LinearOperator(
            (len(b), self._A.shape[1]),
            lambda x: factors * self.apply(x),
            lambda y: self.adjoint(factors * y),
            dtype=self.dtype,
        )
        size = norm(factors * b) or 1.0
        tolerances = {"atol": self._cutoff, "btol": max(share, 1e-12)}
        x, stop, *_ = lsqr(operator, factors * b / size, **tolerances, iter_lim=_LSQR_STEPS)
        return x * size, stop in (0, 2, 5)


def shrink_norm(v: np.ndarray, steps: np.ndarray, eps: float) -> np.ndarray:
    """Return the y that minimises eps‖y‖ + ½ Σ (y − v)²/steps."""
    if eps == 0:
        return v
    slope = v / steps
    if norm(slope) <= eps:
        return np.zeros_like(v)
    # y = v t/(t + eps steps), where t = ‖y‖. Newton's method on the reciprocal of the norm
    # below climbs to t from the left, and needs one step if the steps are all equal.
    t, offsets = 0.0, eps * steps
    for _ in range(50):
        direction = v / (t + offsets)
        length = norm(direction)
        if length <= 1 + 1e-12:
            break
        t += (length - 1) * length**2 / np.vdot(direction, direction / (t + offsets)).real
    return t * direction


def _balancing_factors(lengths: np.ndarray, b: np.ndarray) -> np.ndarray:
    """Return the reciprocals of the rows' lengths, but damp the rows that are rounding error."""
    factors = 1 / np.where(lengths > 1e-290, lengths, 1)
    return np.where(void_equations(lengths, b), ROUNDOFF * factors.min(), factors)
