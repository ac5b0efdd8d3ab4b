"""Gaussian elimination written out as a graph, with its pivots chosen once."""

import heapq

import casadi as ca

from evapflow.solver.kernel import Vector

THRESHOLD = 0.01  # the least pivot, against the largest entry of its column


def solve_symbolically(matrix: ca.SX, side: ca.SX, sample: Vector) -> ca.SX:
    """The solution of a sparse square system, by LU factors with no search for pivots.

    `sample` holds the matrix's nonzeros at a typical point, scaled. The pivots that suit it may
    not suit a distant point, so check what is made of the result.
    """
    count = side.numel()
    rows: list[dict[int, ca.SX]] = [{} for _ in range(count)]
    columns: list[dict[int, float]] = [{} for _ in range(count)]  # the sample, in rows not yet used
    entries = zip(*matrix.sparsity().get_triplet(), matrix.nonzeros(), sample.tolist(), strict=True)
    for i, j, entry, number in entries:
        rows[i][j], columns[j][i] = entry, number
    sides, zero = side.elements(), ca.SX(0)

    # Markowitz pivoting keeps the factors sparse: the shortest column, by its shortest row.
    queue = sorted((len(column), j) for j, column in enumerate(columns))
    pivots: dict[int, tuple[int, ca.SX]] = {}
    while queue:
        length, j = heapq.heappop(queue)
        if j in pivots or length != len(columns[j]):
            continue
        least = THRESHOLD * max(map(abs, columns[j].values()))
        i = min((i for i, n in columns[j].items() if abs(n) >= least), key=lambda i: len(rows[i]))
        pivot, pivot_number = rows[i].pop(j), columns[j].pop(i) or 1.0
        pivots[j] = i, pivot
        numbers = {k: columns[k].pop(i) for k in rows[i]}
        for other, number in columns[j].items():
            factor = _divided(rows[other].pop(j), pivot)
            sides[other] = _less_product(sides[other], factor, sides[i])
            for k, entry in rows[i].items():
                rows[other][k] = _less_product(rows[other].get(k, zero), factor, entry)
                columns[k][other] = columns[k].get(other, 0) - number / pivot_number * numbers[k]
        for k in rows[i]:
            heapq.heappush(queue, (len(columns[k]), k))

    answer: dict[int, ca.SX] = {}
    for j, (i, pivot) in reversed(pivots.items()):
        for k, entry in rows[i].items():
            sides[i] = _less_product(sides[i], entry, answer[k])
        answer[j] = _divided(sides[i], pivot)
    return ca.vcat([answer[j] for j in range(count)])


def _less_product(total: ca.SX, a: ca.SX, b: ca.SX) -> ca.SX:
    """By operation codes, which CasADi takes ten times faster than its operators."""
    return ca.SX.binary(ca.OP_SUB, total, ca.SX.binary(ca.OP_MUL, a, b))


def _divided(a: ca.SX, b: ca.SX) -> ca.SX:
    return ca.SX.binary(ca.OP_DIV, a, b)
