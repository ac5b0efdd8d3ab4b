"""Which equations say the same thing twice, and which unknowns none of them settles.

Counting finds most such faults. The Jacobian's null spaces also find those that the count and
the pattern hide, such as a balance that the other balances already imply.
"""

import casadi as ca
import numpy as np

from evapflow.solver.kernel import Kernel, Mask, Vector
from evapflow.solver.newton import Newton
from evapflow.solver.system import System

SINGULAR = 1e-11  # a singular value of the scaled Jacobian that counts as zero
PROBES = 12  # the most dependencies that are told apart


def generic(system: System, x: Vector) -> Vector:
    """A point near x at which no two values are equal by chance."""
    return system.clip(x * (1 + 0.05 * _scatter(len(x))) + 1e-3 * system.scale)


def looks_singular(newton: Newton, x: Vector, p: Vector) -> bool:
    """A test that costs one Newton step."""
    with np.errstate(all="ignore"):
        _, derivatives, sizes = newton.linearize(x, p)
        if not np.isfinite(derivatives).all():
            return False  # the point is out of the equations' range, which says nothing of rank
        step = newton.step(sizes * _scatter(len(x)), derivatives, sizes, newton.everything)
        return not np.all(np.abs(step / newton.system.scale) < 1 / SINGULAR)


def dependencies(system: System, x: Vector, p: Vector) -> tuple[int, Mask, Mask]:
    """The rank at a point; the equations that depend on each other; the unknowns left open."""
    from scipy import sparse
    from scipy.sparse.linalg import splu

    rows, columns = system.jacobian.shape
    derivatives = np.nan_to_num(Kernel([system.x, system.p], [system.jacobian])(x, p)[0])
    pattern = system.jacobian.sparsity()
    matrix = sparse.csr_array((derivatives, pattern.get_triplet()), shape=(rows, columns))
    matrix = matrix @ sparse.diags(np.abs(x) + 1e-3)
    matrix = sparse.diags(1 / (abs(matrix).sum(axis=1) + 1e-300)) @ matrix
    # Inverse iteration with this shift keeps only what lies in the null spaces.
    shift = SINGULAR * sparse.diags([1.0] * rows + [-1.0] * columns)
    factors = splu(sparse.csc_array(sparse.bmat([[None, matrix], [matrix.T, None]]) + shift))
    probes = np.random.default_rng(0).normal(size=(rows + columns, PROBES))
    for _ in range(4):
        probes = shift @ factors.solve(probes)
    left, right = probes[:rows], probes[rows:]
    redundant, undetermined = (int(np.linalg.matrix_rank(null, tol=0.01)) for null in (left, right))
    rank = min(ca.sprank(pattern), rows - redundant, columns - undetermined)
    return rank, np.abs(left).max(axis=1) > 1e-8, np.abs(right).max(axis=1) > 1e-8


def _scatter(count: int) -> Vector:
    return np.sin(np.arange(1.0, count + 1) ** 2)
