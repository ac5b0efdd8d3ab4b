"""Sparse derivatives whose cost grows only as the model does.

CasADi sweeps the whole graph once for each unknown of its most crowded row. A year's largest duty
reads every period, so such rows are differentiated apart from the rest.
"""

import casadi as ca
import numpy as np

CROWDED = 16  # unknowns in a row


def jacobian(rows: ca.SX, x: ca.SX) -> ca.SX:
    if len(groups := _groups(rows, x)) < 2:
        return ca.jacobian(rows, x)
    stacked = ca.vcat([ca.jacobian(rows[group], x) for group in groups])
    return stacked[np.argsort(np.concatenate(groups)).tolist(), :]


def hessian(rows: ca.SX, weights: ca.SX, x: ca.SX) -> ca.SX:
    """That of the rows' weighted sum."""
    sums = (ca.dot(weights[group], rows[group]) for group in _groups(rows, x))
    return sum(ca.hessian(part, x)[0] for part in sums)


def _groups(rows: ca.SX, x: ca.SX) -> list[list[int]]:
    is_crowded = np.diff(ca.jacobian_sparsity(rows, x).T.colind()) > CROWDED
    return [np.flatnonzero(side).tolist() for side in (~is_crowded, is_crowded) if side.any()]
