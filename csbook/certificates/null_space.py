"""The null space constant: how much of a kernel vector can sit on k entries."""

import itertools
import math
from functools import partial
from typing import Any

import numpy as np

from csbook._core.arguments import Seed, check_case_count, read_count, read_generator
from csbook._core.linear_map import read_map
from csbook._core.progress import progress
from csbook.certificates.circuits import Kernel, read_kernel
from csbook.certificates.subsets import MAX_CASES, count_subsets
from csbook.certificates.witness import Witness, empty_witness, settle_tie


def null_space_constant(
    A: Any, k: int, *, witness: bool = False, max_cases: float = MAX_CASES
) -> Any:
    r"""Return the null space constant ρ of order k, exactly.

    .. math:: \rho = \max_{0 \ne v \in \ker A} \; \max_{|S| = k}
        \frac{\lVert v_S \rVert_1}{\lVert v_{S^c} \rVert_1}

    Basis pursuit recovers every k-sparse x exactly when ρ < 1; a value within 1e-12 of 1 is
    therefore returned as 1. The constant is infinite if some kernel vector is k-sparse, and 0 if
    k = 0 or the kernel is trivial. It depends on the kernel alone, so it is unchanged by
    rescaling rows, though not columns.

    Parameters
    ----------
    A : array_like, sparse array or LinearOperator
        Real, or complex with a kernel that has a real basis or is a line. For other complex
        matrices no finite search is known: use ``null_space_lower_bound``.
    k : int
        The sparsity.
    witness : bool
        Return a ``Witness``: the set S and a unit kernel vector v that attain the maximum.
    max_cases : int
        The most cases to examine; by default 5,000,000.

    Raises
    ------
    ValueError
        If the search is too large, or A is complex or too ill-conditioned for an exact answer.

    Notes
    -----
    The maximum is attained at a kernel vector of minimal support. For a kernel of dimension d
    these come from C(n, d − 1) cases, of a few microseconds each. They are found in floating
    point, with the rank of A decided as in ``spark``.

    When it is cheaper, a linear program is solved for each of the C(n, k) supports and each
    pattern of signs instead, unless a dual certificate shows that it cannot raise the maximum.
    One program counts as 500 + rn/4 cases, where r is the rank.

    Examples
    --------
    >>> import csbook as cs
    >>> [round(cs.null_space_constant(cs.simplex_frame(6), k), 6) for k in range(7)]
    [0.0, 0.2, 0.5, 1.0, 2.0, 5.0, inf]
    """
    k = read_count(k, "k")

    def check_size(n: int, rank: int) -> None:
        check_case_count(
            min(_costs(n, rank, k)) if k <= rank else 0,
            max_cases,
            search=f"null_space_constant of {n:,} columns at k = {k}",
            alternative="sample kernel vectors with null_space_lower_bound",
        )

    if k == 0:
        found = empty_witness(0.0, read_map(A).shape[1])
    else:
        found = _exact_constant(read_kernel(A, check_size), k)
    return found if witness else found.value


def null_space_lower_bound(A: Any, k: int, trials: int, rng: Seed, *, witness: bool = False) -> Any:
    """Return a lower bound on the null space constant, from random kernel vectors.

    The vectors tried have minimal support, which makes them far more concentrated than typical
    ones. A value of 1 or more proves that basis pursuit misses some k-sparse x; a smaller one
    proves nothing. ``A`` may be any real or complex matrix, ``k`` and ``witness`` are as for
    ``null_space_constant``, and ``rng`` is a Generator or a seed. The cost is one singular value
    decomposition, and O(m³) for each of the ``trials``.

    Examples
    --------
    >>> import csbook as cs
    >>> A = cs.gaussian_matrix(6, 14, 0)
    >>> 0 < cs.null_space_lower_bound(A, 2, 5, 1) < cs.null_space_constant(A, 2)
    True
    """
    k, trials, rng = (
        read_count(k, "k"),
        read_count(trials, "trials", minimum=1),
        read_generator(rng),
    )
    kernel = read_kernel(A)
    if k and kernel.dimension:
        found = _witness(kernel.best_random_circuit(partial(_ratios, k=k), trials, rng), k)
    else:
        found = empty_witness(0.0, kernel.n)
    return found if witness else found.value


def _exact_constant(kernel: Kernel, k: int) -> Witness:
    if kernel.dimension == 0:
        return empty_witness(0.0, kernel.n)
    score = partial(_ratios, k=k)
    if k > kernel.rank:  # Any rank + 1 columns are dependent.
        return _witness(kernel.best_random_circuit(score, 1, np.random.default_rng(0)), k)
    kernel.require_polytope("null_space_constant", "null_space_lower_bound")
    by_circuits, by_programs = _costs(kernel.n, kernel.rank, k)
    if by_circuits <= by_programs:
        return _witness(kernel.best_circuit(score), k)
    return _by_linear_programs(kernel, k)


def _costs(n: int, rank: int, k: int) -> tuple[int, int]:
    programs = count_subsets(n, k) * 2 ** (k - 1)
    return count_subsets(n, rank + 1), programs * (500 + rank * n // 4)


def _ratios(moduli: np.ndarray, k: int) -> np.ndarray:
    ordered = np.sort(moduli, axis=-1)
    with np.errstate(divide="ignore", over="ignore"):
        return ordered[..., -k:].sum(axis=-1) / ordered[..., :-k].sum(axis=-1)


def _witness(vector: np.ndarray, k: int) -> Witness:
    support = np.sort(np.argsort(-np.abs(vector), kind="stable")[:k])
    return Witness(settle_tie(float(_ratios(np.abs(vector), k))), support, vector)


def _by_linear_programs(kernel: Kernel, k: int) -> Witness:
    best = empty_witness(0.0, kernel.n)
    # Since v and −v are alike, the first sign is fixed.
    patterns = [(1, *signs) for signs in itertools.product((1, -1), repeat=k - 1)]
    with progress(math.comb(kernel.n, k), "supports") as advance:
        for support in itertools.combinations(range(kernel.n), k):
            for signs in patterns:
                if _cannot_exceed(best.value, kernel, list(support), np.array(signs)):
                    continue
                vector = _lightest_outside(kernel, list(support), np.array(signs))
                if vector is not None and (found := _witness(vector, k)).value > best.value:
                    best = found
            if best.value == math.inf:
                break
            advance(1)
    return best


def _cannot_exceed(ratio: float, kernel: Kernel, support: list[int], signs: np.ndarray) -> bool:
    """Tell whether the least-norm certificate bounds the ratio, for these signs on the support."""
    y = np.linalg.lstsq(kernel.rows[:, support].T, signs / kernel.lengths[support])[0]
    # Every kernel vector is orthogonal to c, so its parts on and off the support must cancel.
    c = y @ kernel.rows * kernel.lengths
    inside, outside = np.min(signs * c[support]), np.abs(np.delete(c, support)).max()
    return bool(inside > 0 and outside <= ratio * inside * (1 + 1e-13))  # a tie adds nothing


def _lightest_outside(kernel: Kernel, support: list[int], signs: np.ndarray) -> np.ndarray | None:
    """Minimise the ℓ1 norm outside S over kernel vectors with ⟨signs, v_S⟩ fixed, if any has it."""
    from scipy.linalg import pinv
    from scipy.optimize import linprog

    n, lengths = kernel.n, kernel.lengths
    normalisation = np.zeros(n)
    normalisation[support] = signs * lengths[support].min() / lengths[support]
    equations = np.vstack([kernel.rows, normalisation])
    costs = np.median(lengths) / lengths
    costs[support] = 0
    result = linprog(
        np.tile(costs, 2),
        A_eq=np.hstack([equations, -equations]),
        b_eq=np.append(np.zeros(kernel.rank), 1),
        method="highs-ds",
        options={"presolve": False, "dual_feasibility_tolerance": 1e-10},
    )
    if result.status == 2:
        return None
    if not result.success:
        raise ValueError(f"A is too badly scaled for the linear program: {result.message}")
    # The solver meets the equations only to its tolerance, so project on to them. The rows are
    # orthonormal, so the cut-off is absolute: a zero column of A leaves only rounding error there.
    w = result.x[:n] - result.x[n:]
    used = np.flatnonzero(w)
    w[used] -= pinv(kernel.rows[:, used], atol=1e-11, rtol=0) @ (kernel.rows @ w)
    return kernel.restore_units(w)
