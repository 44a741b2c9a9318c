import itertools
import math

import numpy as np
import pytest
import scipy.linalg
import sympy as sp
from scipy.optimize import linprog

import csbook as cs
from csbook.certificates.circuits import read_kernel
from csbook.certificates.null_space import _by_linear_programs


def constant_by_definition(A, k):
    """Maximise ⟨signs, v_S⟩ over kernel vectors with ‖v‖₁ ≤ 1."""
    m, n = A.shape
    share = 0
    for support in itertools.combinations(range(n), k):
        for signs in itertools.product((1, -1), repeat=k - 1):
            c = np.zeros(n)
            c[list(support)] = 1, *signs
            found = linprog(np.r_[-c, c], np.ones((1, 2 * n)), [1], np.c_[A, -A], np.zeros(m))
            share = max(share, -found.fun)
    return share / (1 - share) if share < 1 - 1e-9 else math.inf


def circuits_by_definition(A):
    """Yield the moduli of each kernel vector whose support is a minimal dependent set."""
    for size in range(1, A.shape[1] + 1):
        for support in itertools.combinations(range(A.shape[1]), size):
            kernel = scipy.linalg.null_space(A[:, support], rcond=1e-10)
            if kernel.shape[1] == 1 and np.abs(kernel).min() > 1e-10:
                yield np.abs(kernel[:, 0])


rng = np.random.default_rng(0)
MATRICES = {
    "small kernel": rng.normal(size=(5, 7)),
    "large kernel": rng.normal(size=(2, 7)),
    "uneven columns": rng.normal(size=(4, 7)) * np.logspace(-1, 1, 7),
    "tall, of low rank": rng.normal(size=(9, 4)) @ rng.normal(size=(4, 7)),
    "zeros and ones": rng.integers(2, size=(4, 7)),
    "zero column": np.c_[rng.normal(size=(3, 5)), np.zeros(3)],
    "repeated column": rng.normal(size=(3, 5))[:, [0, 1, 2, 3, 4, 4]],
    "spikes and Hadamard": cs.spikes_and_hadamard(4),
    "zero": np.zeros((2, 3)),
}


@pytest.mark.parametrize("name", MATRICES)
@pytest.mark.parametrize("k", [1, 2])
def test_null_space_constant_by_both_routes_and_by_definition(name, k):
    A = MATRICES[name]
    expected = pytest.approx(constant_by_definition(A, k))
    for value, support, v in (
        cs.null_space_constant(A, k, witness=True),
        cs.null_space_lower_bound(A, k, 2000, 0, witness=True),
        _by_linear_programs(read_kernel(A), k),
    ):
        assert value == expected
        assert len(support) == k and np.linalg.norm(v) == pytest.approx(1)
        assert np.abs(A @ v).max() < 1e-12
        outside = np.abs(np.delete(v, support)).sum()
        assert (np.abs(v[support]).sum() / outside if outside else math.inf) == expected


@pytest.mark.parametrize("column", [0, 1, 5, 39])
def test_linear_programs_find_a_zero_column_wherever_it_stands(column):
    A = cs.gaussian_matrix(20, 40, 0)
    A[:, column] = 0
    assert cs.null_space_constant(A, 1) == math.inf


def test_certificates_spare_the_programs_that_can_only_tie(monkeypatch):
    solved = []

    def counted(*arguments, **options):
        solved.append(1)
        return linprog(*arguments, **options)

    monkeypatch.setattr("scipy.optimize.linprog", counted)
    assert cs.null_space_constant(cs.spikes_and_hadamard(64), 1) == pytest.approx(1 / 8)
    assert len(solved) == 1


@pytest.mark.parametrize("name", MATRICES)
def test_distortion_by_definition(name):
    A = MATRICES[name]
    root = math.sqrt(A.shape[1])
    value, support, v = cs.distortion(A, witness=True)
    assert value == pytest.approx(max(root / c.sum() for c in circuits_by_definition(A)))
    assert value == pytest.approx(root * np.linalg.norm(v) / np.abs(v[support]).sum())
    assert np.abs(A @ v).max() < 1e-12
    assert cs.distortion_lower_bound(A, 2000, 0) == pytest.approx(value)

    kernel = scipy.linalg.null_space(A)
    others = kernel @ np.random.default_rng(0).normal(size=(kernel.shape[1], 2000))
    ratios = np.linalg.norm(others, axis=0) / np.abs(others).sum(axis=0)
    assert root * ratios.max() <= value * (1 + 1e-12)


def test_a_degenerate_kernel():
    A = cs.spikes_and_hadamard(8)
    assert cs.null_space_constant(A, 1) == pytest.approx(constant_by_definition(A, 1))
    # The sparsest kernel vector has two entries of size √2 and four of size 1.
    assert cs.null_space_constant(A, 2) == pytest.approx(2 * 2**0.5 / 4)
    assert cs.null_space_constant(A, 5) < cs.null_space_constant(A, 6) == math.inf
    assert cs.distortion(A) == pytest.approx(4 * 8**0.5 / (4 + 2 * 2**0.5))


@pytest.mark.parametrize("shape", [(61, 64), (20, 50)])
def test_larger_matrices(shape):
    A = cs.gaussian_matrix(*shape, 0)
    assert cs.null_space_constant(A, 1) == pytest.approx(constant_by_definition(A, 1))


def test_a_tie_is_not_reported_as_the_null_space_property():
    assert all(cs.null_space_constant(cs.simplex_frame(2 * k), k) == 1 for k in range(1, 20))


def test_only_the_kernel_matters():
    A = MATRICES["small kernel"]
    mixing = rng.normal(size=(5, 5)) + 1j * rng.normal(size=(5, 5))
    for same in A * 1e-200, A * 1e200, A * np.logspace(-5, 5, 5)[:, None], mixing @ A:
        assert cs.null_space_constant(same, 2) == pytest.approx(cs.null_space_constant(A, 2))
        assert cs.distortion(same) == pytest.approx(cs.distortion(A))


def test_very_uneven_columns():
    assert cs.null_space_constant([[1, 1e-15]], 1) == pytest.approx(1e15)


def test_an_ill_conditioned_matrix_is_right_if_exact_and_refused_if_not():
    A = sp.Matrix(5, 6, lambda p, j: (10**6 + j) ** p)
    # The kernel is spanned by the fifth difference (1, −5, 10, −10, 5, −1).
    assert cs.null_space_constant(A, 1) == pytest.approx(10 / 22)
    with pytest.raises(ValueError, match="condition number"):
        cs.distortion([[1, 1, 1], [1, 1 + 1e-11, 1]])


def test_trivial_cases():
    assert cs.null_space_constant(np.eye(4, 3), 2) == cs.distortion(np.eye(4, 3)) == 0
    assert cs.null_space_lower_bound(np.eye(3), 2, 1, 0) == 0
    assert cs.distortion_lower_bound(np.eye(3), 1, 0) == 0
    A = cs.gaussian_matrix(30, 90, 0)
    assert cs.null_space_constant(A, 0) == 0
    assert cs.null_space_constant(A, 31) == cs.null_space_constant(A, 500) == math.inf


def test_complex_kernels():
    assert cs.null_space_constant([[1, 3j]], 1) == pytest.approx(3)
    A = cs.spikes_and_sines(4)
    with pytest.raises(ValueError, match="complex.*null_space_lower_bound"):
        cs.null_space_constant(A, 1)
    with pytest.raises(ValueError, match="complex.*distortion_lower_bound"):
        cs.distortion(A)
    for B in A, A[1:3]:
        assert np.abs(B @ cs.null_space_lower_bound(B, 1, 3, 0, witness=True).vector).max() < 1e-12
    assert cs.distortion_lower_bound(A, 500, 0) == pytest.approx(2**0.5)  # The Dirac comb.
