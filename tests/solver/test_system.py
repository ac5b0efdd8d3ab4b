import casadi as ca
import numpy as np
import pyomo.core as pyo
from pytest import approx

from evapflow.solver.cold_start import continuation, solve_in_order
from evapflow.solver.ipopt import Ipopt
from evapflow.solver.newton import Newton
from evapflow.solver.square import SquareSolver
from evapflow.solver.system import System


def model(**starts):
    m = pyo.ConcreteModel()
    for name, start in starts.items():
        m.add_component(name, pyo.Var(initialize=start))
    m.c = pyo.ConstraintList()
    return m


def test_translation_has_pyomos_values():
    m = model(a=1.3, b=0.4)
    m.k = pyo.Param(initialize=2.5, mutable=True)
    m.named = pyo.Expression(expr=m.a / m.b - 3 * m.b)
    expressions = [
        -m.named * pyo.exp(m.b) + abs(m.b - m.a) ** m.k,
        pyo.log10(m.a) + pyo.sqrt(m.k) * pyo.tanh(2**m.b),
        pyo.Expr_if(IF=m.a <= m.b, THEN=m.a, ELSE=7),
        pyo.log(pyo.sqrt(pyo.exp(m.a))) + pyo.log(pyo.sqrt(m.b)) * pyo.log(abs(m.a)),
    ]
    system = System(m)
    assert system.evaluator(expressions)(*system.read()) == approx([e() for e in expressions])


def test_aliases_share_one_unknown_and_inputs_change_without_compiling():
    m = model(a=1, b=1, root=1, square=9)
    m.square.fix()
    for equality in (m.a == m.b, m.b == m.root, m.root == m.a, m.a * m.b == m.square):
        m.c.add(equality)
    system = System(m)
    assert (len(system.unknowns), len(system.equations), len(system.redundant)) == (1, 1, 1)
    x, p = system.read()
    system.write(Newton(system).solve(x, 4 * p), 4 * p)
    assert [m.a(), m.b(), m.root(), m.square()] == approx([6, 6, 6, 36])


def test_a_block_that_fails_spoils_only_what_needs_it():
    m = model(good=1, bad=1, after=1)
    for equality in (m.good**2 == 4, m.bad**2 == -m.good, m.after == 2 * m.bad):
        m.c.add(equality)
    system = System(m)
    x, solved = solve_in_order(Newton(system), *system.read())
    assert solved.tolist() == [True, False, False]
    assert x[0] == approx(2)


def test_continuation_reaches_a_root_that_newton_overshoots():
    m = model(x=5)
    m.c.add(pyo.atan(m.x) == 0.1)
    system = System(m)
    newton = Newton(system)
    assert newton.solve(*system.read()) is None
    assert continuation(newton, *system.read(), newton.everything) == approx([np.tan(0.1)])


def test_ipopt_finds_the_physical_root_where_newton_finds_the_other():
    m = model(x=-0.2)
    m.c.add(m.x**2 + 0.1 * m.x == 4.2)
    m.c.add(m.x >= 0)
    system = System(m)
    square = SquareSolver(system)
    assert square.newton.solve(*system.read()) == approx([-2.1])
    outcome = square.solve(*system.read())
    assert outcome.ok
    assert outcome.x == approx([2])


def test_optimum_and_the_worth_of_a_limit():
    m = model(y=1, d=1)
    m.d.fix()
    m.c.add(m.y == (m.d - 3) ** 2)
    system = System(m)
    ipopt = Ipopt(system, system.x[0], [0], [ca.SX(2) - system.p[0]])
    optimum = ipopt.solve(*system.read(), [0], [10])
    assert optimum.converged
    assert optimum.p == approx([2], rel=1e-6)
    assert optimum.limit_multipliers == approx([2], rel=1e-5)  # the slope of (d − 3)² there


def test_a_warm_start_follows_an_optimum_in_a_few_steps():
    m = model(y=1, d=1, most=2)
    m.d.fix()
    m.most.fix()
    m.c.add(m.y == 1000 * (m.d - 3) ** 2)
    system, steps = System(m), {"ipopt.max_iter": 3}
    program = system, system.x[0] / 1000, [0], [system.p[1] - system.p[0]]
    first = Ipopt(*program).solve(*system.read(), [0], [10])
    start = first.x, first.p + np.array([0, 0.001]), [0], [10]
    assert not Ipopt(*program, steps).solve(*start).converged
    ipopt = Ipopt(*program)
    again = ipopt.solve(*start, first.duals)
    assert again.converged and ipopt._warm.stats()["iter_count"] <= 3
    assert again.p[0] == approx(2.001, rel=1e-6)
    assert again.limit_multipliers == approx([2 * 0.999], rel=1e-5)
