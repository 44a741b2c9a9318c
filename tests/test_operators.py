import pickle

import numpy as np
import pytest
import pywt
import scipy.fft
import scipy.linalg

import csbook as cs

ROWS = [7, 0, 19, 3]
OPERATORS = {
    "fourier": cs.subsampled_fourier(21, ROWS),
    "fourier image": cs.subsampled_fourier((5, 6), ROWS),
    "dct": cs.subsampled_dct(21, ROWS),
    "scrambled dct": cs.subsampled_dct((2, 3, 5), ROWS, scramble=0),
    "scrambled hadamard": cs.subsampled_hadamard(64, ROWS, scramble=0),
    **{
        f"{wavelet} {shape}": cs.wavelet_basis(shape, wavelet, level)
        for shape, wavelet, level in [
            (64, "db4", None),
            (37, "haar", None),
            (16, "coif2", 4),
            ((11, 14), "sym4", 3),
            ((17, 20), "sym4", 4),
            ((1, 30), "db2", None),
            ((3, 4, 5), "db2", None),
            (1, "db4", None),
        ]
    },
}


@pytest.mark.parametrize("name", OPERATORS)
@pytest.mark.parametrize("parts", [[1, 0], [1, 1j]])
def test_adjoint_and_orthonormal_rows(name, parts):
    A, rng = OPERATORS[name], np.random.default_rng(0)
    y, x = (rng.standard_normal((size, 2)) @ parts for size in A.shape)
    x.flags.writeable = y.flags.writeable = False
    assert np.vdot(y, A @ x) == pytest.approx(np.vdot(A.H @ y, x))
    np.testing.assert_allclose(A @ (A.H @ y), y, atol=1e-10)
    assert (A @ x).dtype == np.result_type(A.dtype, x)


@pytest.mark.parametrize("name", OPERATORS)
def test_columns_transposes_integers_and_pickling(name):
    A = pickle.loads(pickle.dumps(OPERATORS[name]))
    m, n = A.shape
    dense = np.column_stack([OPERATORS[name] @ spike for spike in np.eye(n)])
    np.testing.assert_allclose(A @ np.eye(n, dtype=int), dense, atol=1e-14)
    np.testing.assert_allclose(A.T @ np.eye(m, dtype=bool), dense.T, atol=1e-14)
    np.testing.assert_allclose(A.rmatvec(np.ones(m)), dense.conj().sum(axis=0), atol=1e-13)


@pytest.mark.parametrize("name", OPERATORS)
@pytest.mark.parametrize("batch", [(3,), (2, 3), (4, 4), (1, 1)])
def test_batches_with_leading_axes(name, batch):
    rng = np.random.default_rng(0)
    for A in OPERATORS[name], OPERATORS[name].H, OPERATORS[name].T:
        n = A.shape[1]
        dense, X = A @ np.eye(n), rng.standard_normal((*batch, n, 2))
        # Before 1.18, SciPy refuses a batch, and never passes it on.
        has_batches = np.lib.NumpyVersion(scipy.__version__) >= "1.18.0"
        np.testing.assert_allclose(A @ X if has_batches else A._matmat(X), dense @ X, atol=1e-12)
        if has_batches and X[..., 0].shape != (n, 1):
            np.testing.assert_allclose(A.matvec(X[..., 0]), X[..., 0] @ dense.T, atol=1e-12)


@pytest.mark.parametrize(
    "make, transform", [(cs.subsampled_fourier, scipy.fft.fft), (cs.subsampled_dct, scipy.fft.dct)]
)
def test_agrees_with_the_dense_transform(make, transform):
    full = np.kron(*(transform(np.eye(side), axis=0, norm="ortho") for side in (4, 5)))
    np.testing.assert_allclose(make((4, 5), ROWS) @ np.eye(20), full[ROWS], atol=1e-14)
    mask = np.isin(np.arange(20), ROWS)
    for shaped in (mask, mask.reshape(4, 5)):
        np.testing.assert_allclose(make((4, 5), shaped) @ np.eye(20), full[mask], atol=1e-14)


@pytest.mark.parametrize("shape", [(1,), (2,), (7,), (8,), (4, 5), (5, 4), (6, 1), (3, 4, 6)])
@pytest.mark.parametrize("with_opposites", [False, True])
@pytest.mark.parametrize("parts", [[1, 0], [1, 0j], [1, 1j]])
def test_fourier_samples_of_real_and_complex_signals(shape, with_opposites, parts):
    rng = np.random.default_rng(0)
    x, mask = rng.standard_normal((*shape, 2)) @ parts, rng.random(shape) < 0.5
    mask.flat[-1] = True
    if with_opposites:
        mask |= np.roll(np.flip(mask), 1, range(len(shape)))
    rows, spectrum = rng.permutation(np.flatnonzero(mask)), np.fft.fftn(x, norm="ortho")
    A = cs.subsampled_fourier(shape, rows)
    np.testing.assert_allclose(b := A @ x.ravel(), spectrum.flat[rows], atol=1e-14)
    filled = np.fft.ifftn(spectrum * mask, norm="ortho").ravel()
    np.testing.assert_allclose(A.H @ b, filled, atol=1e-14, strict=True)


@pytest.mark.parametrize("n", [1, 2, 16, 512])
def test_hadamard_is_in_sylvester_order(n):
    A = cs.subsampled_hadamard(n, range(n))
    np.testing.assert_allclose(A @ np.eye(n), scipy.linalg.hadamard(n) / np.sqrt(n))


@pytest.mark.parametrize("make", [cs.subsampled_dct, cs.subsampled_hadamard])
def test_scrambling_permutes_the_columns(make):
    plain, mixed = (make(32, range(32), scramble=seed) @ np.eye(32) for seed in (None, 0))
    order = (plain.T @ mixed).argmax(axis=0)
    assert sorted(order) == list(range(32)) != order.tolist()
    np.testing.assert_allclose(mixed, plain[:, order], atol=1e-14)


@pytest.mark.parametrize("shape", [(128,), (32, 64), (16, 32, 16)])
def test_wavelet_coefficients_are_those_of_pywavelets(shape):
    x = np.random.default_rng(0).standard_normal(shape)
    pyramid, _ = pywt.coeffs_to_array(pywt.wavedecn(x, "db4", "periodization"))
    np.testing.assert_allclose(cs.wavelet_basis(shape).T @ x.ravel(), pyramid.ravel(), atol=1e-12)


@pytest.mark.parametrize(
    "rows, message",
    [
        ([], "selects nothing"),
        (np.zeros((4, 5), bool), "selects nothing"),
        (np.ones((5, 4), bool), "mask"),
        ([0.5], "integer indices"),
        ([[0, 1]], "flat"),
        ([-1], "between 0 and 19"),
        ([20], "between 0 and 19"),
        ([3, 1, 3], "3 is repeated"),
    ],
)
def test_bad_rows(rows, message):
    with pytest.raises(ValueError, match=message):
        cs.subsampled_fourier((4, 5), rows)


@pytest.mark.parametrize(
    "make, arguments, message",
    [
        (cs.subsampled_dct, ((4, 0), [0]), "shape"),
        (cs.subsampled_dct, ((), [0]), "shape"),
        (cs.subsampled_hadamard, (12, [0]), "power of 2"),
        (cs.wavelet_basis, (16, "bior2.2"), "orthogonal"),
        (cs.wavelet_basis, (16, "dmey"), "orthogonal"),
        (cs.wavelet_basis, (16, "wiggle"), "wiggle"),
        (cs.wavelet_basis, (16, "haar", 5), "level must be at most 4"),
    ],
)
def test_bad_arguments(make, arguments, message):
    with pytest.raises(ValueError, match=message):
        make(*arguments)
