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
    sides = side.elements()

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
            factor = rows[other].pop(j) / pivot
            sides[other] -= factor * sides[i]
            for k, entry in rows[i].items():
                rows[other][k] = rows[other].get(k, 0) - factor * entry
                columns[k][other] = columns[k].get(other, 0) - number / pivot_number * numbers[k]
        for k in rows[i]:
            heapq.heappush(queue, (len(columns[k]), k))

    answer: dict[int, ca.SX] = {}
    for j, (i, pivot) in reversed(pivots.items()):
        answer[j] = (sides[i] - sum(entry * answer[k] for k, entry in rows[i].items())) / pivot
    return ca.vertcat(*(answer[j] for j in range(count)))
