"""Pyomo expressions to CasADi's scalar graph."""

import operator
from collections.abc import Iterable
from functools import reduce

import casadi as ca
from pyomo.core import NumericValue
from pyomo.core.expr import numeric_expr as nodes
from pyomo.core.expr import relational_expr

from evapflow.errors import CaseError

_FUNCTIONS = {"abs": ca.fabs} | {
    name: getattr(ca, name)
    for name in "exp log log10 sqrt sin cos tan asin acos atan sinh cosh tanh asinh".split()  # noqa: SIM905
}
_OPERATIONS = {
    nodes.ProductExpression: operator.mul,
    nodes.DivisionExpression: operator.truediv,
    nodes.PowExpression: operator.pow,
    nodes.NegationExpression: operator.neg,
    nodes.SumExpression: lambda *terms: reduce(operator.add, terms),
    nodes.Expr_ifExpression: ca.if_else,
    nodes.MinExpression: lambda *terms: reduce(ca.fmin, terms),
    nodes.MaxExpression: lambda *terms: reduce(ca.fmax, terms),
    relational_expr.InequalityExpression: operator.le,
}


class Translator:
    """Translates each node once, so what expressions share in Pyomo they share in CasADi."""

    def __init__(self, symbols: list[tuple[NumericValue, ca.SX]]) -> None:
        # Nodes are kept beside their translation: a freed node's id would be used again.
        self._done = {id(leaf): (leaf, symbol) for leaf, symbol in symbols}

    def __call__(self, node: NumericValue) -> ca.SX:
        if node.__class__ in (float, int):
            return node
        if (done := self._done.get(id(node))) is None:
            done = self._done[id(node)] = (node, self._translate(node))
        return done[1]

    def column(self, expressions: Iterable[NumericValue]) -> ca.SX:
        return ca.cse(ca.vertcat(ca.SX(0, 1), *map(self, expressions)))

    def _translate(self, node: NumericValue) -> ca.SX:
        if not hasattr(node, "is_expression_type"):
            return float(node)
        if not node.is_expression_type():
            if node.is_constant():
                return float(node())
            raise CaseError(f"{node.name} was not part of the model when it was compiled.")
        arguments = [self(argument) for argument in node.args]
        if node.is_named_expression_type():
            return arguments[0]
        if isinstance(node, nodes.UnaryFunctionExpression) and node.getname() in _FUNCTIONS:
            return _FUNCTIONS[node.getname()](*arguments)
        for node_type in type(node).__mro__:
            if node_type in _OPERATIONS:
                return _OPERATIONS[node_type](*arguments)
        raise CaseError(f"Cannot compile '{node.getname()}'. Use a Pyomo solver for this model.")
