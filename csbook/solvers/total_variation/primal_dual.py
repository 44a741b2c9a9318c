"""The primal–dual iteration behind ``total_variation``."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from csbook._core.linear_map import norm
from csbook.solvers.halpern import halpern
from csbook.solvers.total_variation.equations import Equations, shrink_norm
from csbook.solvers.total_variation.grid import Grid, point_norms

_RELAXED_STEPS = 200
_CHECK_EVERY = 25


class SaddlePoint:
    """Minimise over x, and maximise over y and ‖p_j‖ ≤ 1, ⟨p, Dx⟩ + ⟨y, c − Bx⟩ − eps‖y‖.

    For complex vectors, ⟨·, ·⟩ is the real part and Bᵀ the adjoint.
    A state is one flat vector that holds x, p, y and Bᵀy. The last spares a product a step.
    """

    def __init__(self, grid: Grid, B: Equations, c: np.ndarray, eps: float) -> None:
        self.grid, self.B, self.c, self.eps = grid, B, c, eps
        n = grid.size
        self._ends = np.cumsum([n, len(grid.sides) * n, len(c)])

    def parts(self, state: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        i, j, k = self._ends
        return state[:i], state[i:j].reshape(-1, i), state[j:k], state[k:]

    def step(self, state: np.ndarray, tau: float) -> np.ndarray:
        """Take one primal-dual step. If the rows of √W B are orthonormal, x lands on the set."""
        result = np.empty_like(state)
        x, p, y, pull = self.parts(state)
        new_x, new_p, new_y, new_pull = self.parts(result)
        # Arrays of the image's size are updated in place: on a picture, memory sets the pace.
        trial = self.grid.adjoint(p)
        trial -= pull
        trial *= -tau
        trial += x
        steps = self.B.weights / tau
        new_y[:] = shrink_norm(y + steps * (self.c - self.B.apply(trial)), steps, self.eps)
        new_pull[:] = self.B.adjoint(new_y)
        np.subtract(new_pull, pull, out=new_x)
        new_x *= tau
        new_x += trial
        ahead = np.multiply(new_x, 2, out=trial)
        ahead -= x
        ahead *= 1 / (tau * self.grid.squared_norm)
        self.grid.differences(ahead, out=new_p)
        new_p += p
        new_p /= np.maximum(point_norms(new_p), 1)
        return result

    def iterates(self) -> Iterator[np.ndarray]:
        """Yield states that converge to a saddle point.

        Over-relaxed steps make the fastest start. Halpern's iteration with restarts then takes
        over, since it converges linearly where the answer is exactly piecewise constant.
        """
        n = self.grid.size
        state = np.zeros(self._ends[-1] + n, self.c.dtype)
        state[:n] = self.B.correction(self.c, self.eps)
        tau = first_tau = 0.07 * norm(state[:n]) / math.sqrt(min(len(self.c), n)) or 1.0
        for _ in range(_RELAXED_STEPS):
            yield (latest := self.step(state, tau))
            state -= latest  # goes 1.9 times as far as the step, with no temporary array
            state *= -0.9
            state += latest
        total = _RELAXED_STEPS
        while True:
            anchor = state = latest
            first_move = 0.0
            for age in range(1, total // 2):
                yield (latest := self.step(state, tau))
                if age % 10 == 1:
                    moved_x, moved_p = map(norm, self.parts(latest - state)[:2])
                    size = math.hypot(moved_x, tau * math.sqrt(self.grid.squared_norm) * moved_p)
                    first_move = first_move or size
                    if size < 0.2 * first_move:
                        break
                state = halpern(state, latest.copy(), anchor, age)
            total += age
            # Balance the step sizes by how far x and p have travelled since the last restart.
            moved_x, moved_p = map(norm, self.parts(latest - anchor)[:2])
            if moved_x > 0 and moved_p > 0:
                tau = math.sqrt(tau * moved_x / moved_p / math.sqrt(self.grid.squared_norm))
                tau = min(max(tau, first_tau / 2), first_tau * 1e4)

    def solve(
        self,
        flat: np.ndarray,
        tol: float,
        slack: float,
        max_steps: int,
        advance: Callable[[int], object],
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray, float, int]:
        """Return x, y, p, their relative duality gap and the steps. x may miss by ``slack``."""
        next_check, shown = _CHECK_EVERY, 0
        for steps, state in enumerate(self.iterates(), start=1):
            if steps < min(next_check, max_steps):
                continue
            next_check += max(_CHECK_EVERY, steps // 10)
            y, p = self.feasible_dual(state, flat)
            bound = float(np.vdot(self.c, y).real) - self.eps * norm(y)
            gap = 1 - bound / (self.grid.variation(self.parts(state)[0]) or math.inf)
            if gap <= tol or steps == max_steps:  # only then is x worth making feasible
                x = self.feasible_x(state)
                gap = 1 - bound / (self.grid.variation(x) or math.inf)
                is_feasible = norm(self.B.apply(x) - self.c) <= self.eps + slack
                if (is_feasible and gap <= tol) or steps == max_steps:
                    break
            elif max(gap, tol) < 1:  # the bar shows the share of the digits won so far
                percent = int(100 * math.log(gap) / math.log(tol))
                advance(max(percent - shown, 0))
                shown = max(percent, shown)
        return x, y, p, gap, steps

    def feasible_x(self, state: np.ndarray) -> np.ndarray:
        """Return the state's x, moved until it meets the constraint."""
        x = self.parts(state)[0]
        return x + self.B.correction(self.c - self.B.apply(x), self.eps)

    def feasible_dual(self, state: np.ndarray, flat: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return y and p near the state's, with Bᵀy = Dᵀp and every ‖p_j‖ ≤ 1.

        ``flat`` is B applied to the constant image, to which y has to be orthogonal.
        """
        _, p, y, _ = self.parts(state)
        if flat.any():
            direction = self.B.weights * flat
            y = y - direction * np.vdot(flat, y) / np.vdot(flat, direction)
        p = self.grid.balance(p, self.B.adjoint(y))
        longest = max(float(point_norms(p).max()), 1.0)
        return y / longest, p / longest
