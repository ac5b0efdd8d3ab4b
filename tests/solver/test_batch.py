import casadi as ca
import numpy as np
import pytest
from pyomo.core import ConcreteModel, Constraint, Var, log

from evapflow.solver import batch_kernel, derivatives, neighbors
from evapflow.solver.batch import BatchSolver
from evapflow.solver.batch_kernel import BatchKernel
from evapflow.solver.batch_newton import BatchNewton
from evapflow.solver.elimination import solve_symbolically
from evapflow.solver.linearization import Linearization
from evapflow.solver.lines import Lines, smoothest
from evapflow.solver.neighbors import Polynomial
from evapflow.solver.square import SquareSolver
from evapflow.solver.system import System


def every_operation(a, b):
    return [
        *(a + b, a - b, a * b, a / b, -a, a * a, 2 * a, 1 / a, ca.sqrt(a), a**b, a**0.3),
        *(ca.exp(a), ca.log(a), ca.tanh(a), ca.fabs(a), ca.sign(a), ca.fmin(a, b), ca.fmax(a, b)),
        *(a < b, a <= b, a == b, a != b, ca.logic_and(a < b, a < 0), ca.logic_or(a < b, a < 0)),
        *(ca.atan(a), ca.if_else(a <= 0, np.nan, ca.log(a)), 3.5, 0),
    ]


@pytest.mark.parametrize("expressions", [every_operation, lambda a, b: [ca.erf(a), b]])
def test_numpy_across_points_agrees_with_casadi(expressions, monkeypatch):
    monkeypatch.setattr(batch_kernel, "WIDEST", 500)
    z = ca.SX.sym("z", 2)
    column = ca.vertcat(*expressions(z[0], z[1]))
    points = np.random.default_rng(1).normal(size=(1200, 2))
    kernel = BatchKernel([z], [column])
    expected = ca.Function("f", [z], [column])(points.T).full().T
    np.testing.assert_allclose(kernel(points)[0], expected, rtol=1e-13)
    np.testing.assert_allclose(kernel(points[:3])[0], expected[:3], rtol=1e-13)
    assert (kernel._program is not None) == (expressions is every_operation)


@pytest.mark.parametrize("seed", range(5))
def test_elimination_solves_sparse_systems_with_zeros_on_the_diagonal(seed):
    random = np.random.default_rng(seed)
    dense = random.normal(size=(30, 30)) * (random.random((30, 30)) < 0.1) + np.eye(30)
    numbers, side = ca.sparsify(ca.DM(random.permutation(dense))), random.normal(size=30)
    matrix = ca.SX.sym("A", numbers.sparsity())
    answer = solve_symbolically(matrix, ca.SX(side), np.array(numbers.nonzeros()))
    found = ca.Function("f", [matrix], [answer])(numbers).full().ravel()
    np.testing.assert_allclose(found, np.linalg.solve(numbers.full(), side), rtol=1e-7)


@pytest.fixture
def system():
    """x = √a and y = b·ln x, with y at most 3."""
    m = ConcreteModel()
    m.x, m.y = Var(initialize=2, bounds=(1e-6, None)), Var(initialize=0.7)
    m.a, m.b = Var(initialize=4), Var(initialize=1)
    m.a.fix()
    m.b.fix()
    m.root, m.logarithm = Constraint(expr=m.x**2 == m.a), Constraint(expr=m.y == m.b * log(m.x))
    m.limit = Constraint(expr=m.y <= 3)
    return System(m)


@pytest.mark.parametrize("count", [5, 3000])
def test_each_point_gets_its_own_answer_and_verdict(system, count):
    a, b = np.linspace(-10.1, 90, count), np.linspace(0.5, 2, count)
    batch = BatchSolver(SquareSolver(system), *system.read()).solve(np.column_stack([a, b]))
    real = a > 0
    y = b[real] * np.log(a[real]) / 2
    assert batch.converged.tolist() == real.tolist()
    np.testing.assert_allclose(batch.x[real], np.column_stack([a[real] ** 0.5, y]), atol=1e-9)
    assert batch.ok[real].tolist() == (y <= 3).tolist()
    assert 0 < batch.ok.sum() < real.sum()


def test_a_point_at_the_edge_of_a_pinch_is_reached_from_its_neighbor():
    """The area is 1/ΔT, and each of Newton's steps can at most double it."""
    m = ConcreteModel()
    m.area, m.difference = Var(initialize=1, bounds=(1e-6, None)), Var(initialize=1)
    m.difference.fix()
    m.transfer = Constraint(expr=1 / m.area == m.difference)
    system, differences = System(m), np.arange(-3.0, 2) + 0.004
    solver = BatchSolver(SquareSolver(system), *system.read())
    assert not solver.solve_from(np.ones((1, 1)), differences[3:4, None]).ok.any()
    batch = solver.solve(differences[:, None])
    assert batch.ok.tolist() == (differences > 0).tolist()
    np.testing.assert_allclose(batch.x[batch.ok, 0], 1 / differences[batch.ok])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("count", [40, 1200])
def test_points_where_a_pivot_vanishes_are_solved(count):
    m = ConcreteModel()
    m.x, m.y, m.a = Var(initialize=1), Var(initialize=1), Var(initialize=5)
    m.a.fix()
    valve = (m.a + abs(m.a)) / 2
    m.one, m.two = Constraint(expr=valve * m.x + m.y == 1), Constraint(expr=m.x + valve * m.y == 3)
    system, a = System(m), np.r_[np.linspace(-3, 0, count), np.linspace(2, 5, count)]
    batch = BatchSolver(SquareSolver(system), *system.read()).solve(a[:, None])
    expected = [np.linalg.solve([[v, 1], [1, v]], [1, 3]) for v in np.fmax(a, 0)]
    assert batch.ok.all()
    np.testing.assert_allclose(batch.x, expected, atol=1e-10)


def test_every_place_that_touches_a_known_one_faces_it():
    grid = np.array([(a, b) for a in range(5) for b in range(5)]) / 10
    is_known = grid.sum(axis=1) < 0.25
    is_facing = neighbors.facing(grid[~is_known], grid[is_known])[1]
    assert is_facing.tolist() == (grid[~is_known].sum(axis=1) < 0.35).tolist()


def test_steps_from_a_fit_reach_the_roots_as_closely_as_newtons(system, monkeypatch):
    a, b = (side.ravel() for side in np.meshgrid(np.linspace(4, 9, 80), np.linspace(1, 2, 60)))
    exactly, counts = BatchNewton.exactly, []
    monkeypatch.setattr(BatchNewton, "exactly", lambda *z: counts.append(len(z[1])) or exactly(*z))
    batch = BatchSolver(SquareSolver(system), *system.read()).solve(np.column_stack([a, b]))
    np.testing.assert_allclose(batch.x, np.column_stack([a**0.5, b * np.log(a) / 2]), rtol=3e-12)
    assert batch.ok.all() and sum(counts) < 50


def test_a_fit_is_exact_for_a_cubic():
    places = np.random.default_rng(2).uniform(-1, 1, (60, 2))
    values = places[:, :1] ** 3 - 2 * places[:, :1] * places[:, 1:] + 5
    np.testing.assert_allclose(Polynomial(places[:20], values[:20])(places), values)


@pytest.mark.parametrize("length", [7, 12, 26, 103])
def test_knots_show_a_quintic_along_uneven_lines_in_any_order(length):
    random = np.random.default_rng(length)
    grid = np.array([(a, b) for b in range(4) for a in np.geomspace(1, 9, length)])
    places = random.permutation(grid[3:])  # one line is short
    values = places[:, :1] ** [5, 2] * np.exp(places[:, 1:])
    lines = Lines(places, np.array([1.0, 0]))
    is_known = np.isin(range(len(places)), lines.knots)
    between = lines.between(is_known)
    assert sorted([*between, *lines.knots]) == list(range(len(places)))
    assert len(lines.knots) <= 4 * max(6, length / 5 + 2)
    found = lines.interpolate(np.where(is_known[:, None], values, np.nan), between)
    np.testing.assert_allclose(found, values[between], rtol=1e-9)
    is_known[lines.knots[-1]] = False
    assert 0 < len(lines.between(is_known)) < len(between)


def test_scattered_points_are_all_knots():
    lines = Lines(np.random.default_rng(4).random((50, 2)), np.array([0, 1.0]))
    assert len(lines.knots) == 50 and not len(lines.between(np.ones(50, dtype=bool)))


def test_lines_run_where_the_roots_bend_least_and_inputs_that_move_together_are_one():
    a, b = (side.ravel() for side in np.meshgrid(*[np.linspace(-1, 1, 20)] * 2))
    places = np.column_stack([a, b, -b])
    assert smoothest(places, lambda z: 3 + z[:, :1] ** 2 + z[:, 1:2]).tolist() == [0, 1, -1]
    assert smoothest(places, lambda z: 3 + z[:, :1] + z[:, 1:2] ** 2).tolist() == [1, 0, 0]


@pytest.mark.parametrize("pairs", [0, 10**9])
def test_the_nearest_place_is_found_with_a_tree_and_without(pairs, monkeypatch):
    monkeypatch.setattr(neighbors, "WORTH_A_TREE", pairs)
    places, known = np.random.default_rng(3).random((2, 400, 3))
    distances = np.linalg.norm(places[:, None] - known, axis=2)
    assert neighbors.nearest(places, known).tolist() == distances.argmin(axis=1).tolist()


def test_crowded_rows_have_the_same_derivatives():
    x, weights = ca.SX.sym("x", 30), ca.SX.sym("w", 31)
    rows = ca.vertcat(ca.sin(x[:9]), ca.norm_2(x), x[9:] * x[:21])
    ours = derivatives.jacobian(rows, x), derivatives.hessian(rows, weights, x)
    plain = ca.jacobian(rows, x), ca.hessian(ca.dot(weights, rows), x)[0]
    found = ca.Function("f", [x, weights], [*ours, *plain])(np.arange(30), np.arange(31))
    for one, other in zip(found[:2], found[2:], strict=True):
        np.testing.assert_allclose(one.full(), other.full(), atol=1e-13)


def test_a_long_chain_is_solved_several_links_at_a_time():
    m = ConcreteModel()
    m.x = Var(range(200), initialize=1, bounds=(0, None))
    m.links = Constraint(
        range(200), rule=lambda m, n: m.x[n] ** 2 == (m.x[n - 1] ** 2 if n else 0) + 1
    )
    system = System(m)
    outcome = SquareSolver(system).solve_once(*system.read())
    np.testing.assert_allclose(outcome.x, np.sqrt(np.arange(1, 201)), rtol=1e-9)


def test_derivatives_are_exact(system):
    outputs = ca.vertcat(system.x[1], system.x[0] * system.p[1])
    linear = Linearization(SquareSolver(system).newton, outputs, [0, 1])
    found = linear(np.array([3, 2 * np.log(3)]), np.array([9.0, 2.0]))[1][:, 1:]
    np.testing.assert_allclose(found, [[1 / 9, np.log(3)], [1 / 3, 3]], rtol=1e-13)
