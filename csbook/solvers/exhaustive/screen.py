"""Screen every support of one size, by Gaussian elimination shared between supports.

Supports with the same first columns share the work of eliminating them, and many are eliminated
at once. The same code runs in floating point and modulo a prime. It only screens: the caller
confirms what it finds.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

BATCH_ENTRIES = 2**16  # small enough to stay in cache
SPARE_ROWS = 2  # a wrong support must pass this many chance tests to get through the screen


@dataclass
class Screen:
    """The arithmetic of a search: modulo ``prime``, or floating point if that is 0."""

    prime: int = 0
    least_pivot: float = 0.0
    largest_residual: float = 0.0
    on_dependent: Callable[[np.ndarray], None] | None = None  # told of the supports passed over

    def candidates(self, augmented: np.ndarray, size: int) -> Iterator[np.ndarray]:
        """Yield the independent sets of columns that may span the last column.

        They come in lexicographic order, as the rows of one nonempty array after another.
        """
        reduced = self._sketch(augmented, size + SPARE_ROWS)[:, None, :]
        yield from self._extend(reduced, np.zeros((1, 0), int), 0, size)

    def _sketch(self, matrix: np.ndarray, rows: int) -> np.ndarray:
        """Combine the equations at random into a few. Every solution of them all survives."""
        m = len(matrix)
        if m <= rows:
            return matrix
        rng = np.random.default_rng(self.prime)
        if self.prime:
            return rng.integers(2**31 // m, size=(rows, m)) @ matrix % self.prime
        return rng.normal(0, rows**-0.5, (rows, m)) @ matrix

    def _extend(
        self, reduced: np.ndarray, prefixes: np.ndarray, start: int, missing: int
    ) -> Iterator[np.ndarray]:
        """Add ``missing`` columns to each prefix.

        ``reduced[:, i]`` holds the columns from ``start`` on, with prefix i eliminated.
        """
        rows, _, width = reduced.shape
        last = prefixes[:, -1:] - start if prefixes.shape[1] else np.array([[-1]])
        parents, offsets = np.nonzero(np.arange(width - missing) > last)
        batch = max(BATCH_ENTRIES // (rows * (width if missing > 1 else 1)), 1)
        for begin in range(0, len(parents), batch):
            parent, offset = parents[begin : begin + batch], offsets[begin : begin + batch]
            columns = reduced.reshape(rows, -1).take(parent * width + offset, axis=1)
            independent = np.abs(columns).max(axis=0) > self.least_pivot
            if not independent.all():
                if self.on_dependent:
                    skipped = ~independent
                    self.on_dependent(np.c_[prefixes[parent[skipped]], start + offset[skipped]])
                parent, offset = parent[independent], offset[independent]
                columns = columns[:, independent]
                if not len(parent):
                    continue
            first = int(offset.min()) + 1 if missing > 1 else width - 1
            rest = self._eliminate(columns, reduced[:, :, first:].take(parent, axis=1))
            if missing > 1:
                longer = np.c_[prefixes[parent], start + offset]
                yield from self._extend(rest, longer, start + first, missing - 1)
            else:
                fits = (np.abs(rest[:, :, 0]) <= self.largest_residual).all(axis=0)
                if fits.any():
                    yield np.c_[prefixes[parent[fits]], start + offset[fits]]

    def _eliminate(self, columns: np.ndarray, rest: np.ndarray) -> np.ndarray:
        """Clear each column with its largest entry as pivot, and drop the pivot's row."""
        each = np.arange(columns.shape[1])
        row = np.abs(columns).argmax(axis=0)
        pivots, pivot_rows = columns[row, each], rest[row, each]
        columns[row, each], rest[row, each] = columns[-1], rest[-1]
        columns, rest = columns[:-1], rest[:-1]
        if self.prime:
            return (rest * pivots[:, None] - columns[:, :, None] * pivot_rows) % self.prime
        return rest - (columns / pivots)[:, :, None] * pivot_rows
