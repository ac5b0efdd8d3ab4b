"""Laws for the fall of U with running time, fitted to a plant's history."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from evapflow.plant_data.least_squares import Z_95
from evapflow.solver.kernel import Mask, Vector

FEWEST_ROWS = 6


def scaling(hours: Vector, clean: float, b: float) -> Vector:
    """1/U² = 1/U0² + b·t: scale grows with the heat that has passed.

    >>> round(float(scaling(np.array(28.0), 2000, 2e-8)))
    1111
    """
    return (clean**-2 + b * hours) ** -0.5


def asymptotic(hours: Vector, clean: float, final: float, time_constant: float) -> Vector:
    """1/U = 1/U0 + R∞·(1 − exp(−t/τ)): the flow strips a deposit as fast as it forms."""
    return 1 / (1 / clean - final * np.expm1(-hours / time_constant))


LAWS: dict[str, Callable[..., Vector]] = {"scaling": scaling, "asymptotic": asymptotic}


@dataclass(frozen=True)
class Law:
    """`constants` are the law's arguments, the clean U first, with 95 % limits `low` and `high`.

    `head_start` is the age of the surface when the data begin. `scatter` is that of the rows
    about the law, over what their uncertainties explain.
    """

    name: str
    constants: Vector
    low: Vector
    high: Vector
    head_start: float
    scatter: float

    def __call__(self, hours: Vector) -> Vector:
        return LAWS[self.name](hours, *self.constants)

    @property
    def fouls(self) -> bool:
        """Whether the fall in U is more than noise."""
        return bool(self.low[1] > 0)


def fit_law(name: str, ages: Vector, opening: Mask, U: Vector, sigmas: Vector) -> Law | None:
    """None if there are too few rows. The data may begin mid-run; a later run shows how far."""
    from scipy.optimize import least_squares

    known = np.isfinite(U)
    ages, opening, U, sigmas = ages[known], opening[known], U[known], sigmas[known]
    if len(np.unique(ages)) < FEWEST_ROWS:
        return None
    clean, longest = np.quantile(U, 0.9), ages.max()
    sizes = [clean, clean**-2 / longest] if name == "scaling" else [clean, 1 / clean, longest / 2]
    count = len(sizes)
    is_shifted = opening.any() and np.count_nonzero(~opening) >= FEWEST_ROWS
    scale = np.array(sizes + [longest] * bool(is_shifted))

    def errors(scaled: Vector) -> Vector:
        constants = scaled * scale
        hours = ages + opening * constants[count:].sum()
        return np.log(LAWS[name](hours, *constants[:count]) / U) * U / sigmas

    start = np.where(np.arange(len(scale)) < count, 1, 0.1)
    least = np.array([1e-3, 0, 1e-3][:count] + [0] * bool(is_shifted))
    # Beyond three sigmas a row counts for less, so that an upset does not bend the law.
    found = least_squares(errors, start, bounds=(least, 1e4), loss="huber", f_scale=3)
    scatter = np.sqrt(2 * found.cost / (len(U) - len(scale)))
    normal_matrix = found.jac.T @ found.jac + 1e-8 * np.eye(len(scale))
    deviations = np.sqrt(np.linalg.inv(normal_matrix).diagonal())
    reach = (Z_95 * max(scatter, 1) * deviations * scale)[:count]
    constants, head_start = np.split(found.x * scale, [count])
    low = np.maximum(constants - reach, 0)
    return Law(name, constants, low, constants + reach, float(head_start.sum()), float(scatter))
