"""Pyomo expressions to CasADi's scalar graph."""

from collections.abc import Callable, Iterable
from functools import cache

import casadi as ca
from pyomo.core import NumericValue
from pyomo.core.expr import numeric_expr as nodes
from pyomo.core.expr import relational_expr

from evapflow.errors import CaseError
from evapflow.solver.graph import MOST_MULTIPLIED, Graph
from evapflow.solver.interrupts import interruptible

_NAMES = "exp sqrt sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh"
_FUNCTIONS = {"abs": ca.OP_FABS} | {n: getattr(ca, f"OP_{n.upper()}") for n in _NAMES.split()}
# These join any number of arguments, two at a time.
_JOINING = {
    nodes.ProductExpression: ca.OP_MUL,
    nodes.DivisionExpression: ca.OP_DIV,
    nodes.SumExpression: ca.OP_ADD,
    nodes.MinExpression: ca.OP_FMIN,
    nodes.MaxExpression: ca.OP_FMAX,
    relational_expr.EqualityExpression: ca.OP_EQ,
    relational_expr.NotEqualExpression: ca.OP_NE,
}
_BELOW = {True: ca.OP_LT, False: ca.OP_LE}  # by whether the inequality is strict


class UnknownFunction(CaseError):
    def __init__(self, name: str) -> None:
        super().__init__(f"Cannot compile '{name}'. Use a Pyomo solver for this model.")
        self.name = name


def _refuse(node: NumericValue) -> ca.SX:
    raise UnknownFunction(node.getname())


class Translator:
    """Translates each node once, and nodes that say the same thing share one translation.

    `otherwise` takes the nodes that CasADi has no operation for.
    """

    def __init__(
        self,
        symbols: list[tuple[NumericValue, ca.SX]],
        otherwise: Callable[[NumericValue], ca.SX] = _refuse,
    ) -> None:
        self._otherwise, self._graph = otherwise, Graph()
        self._done: dict[int, ca.SX] = {}  # by the node's id
        self._kept: list[object] = []  # since the id of a freed node or symbol would be used again
        self.learn(symbols)

    def learn(self, translations: Iterable[tuple[NumericValue, ca.SX]]) -> None:
        for node, symbol in translations:
            self._done[id(node)] = symbol
            self._kept += node, symbol

    def __call__(self, node: NumericValue) -> ca.SX:
        if (made := self._done.get(id(node))) is not None:
            return made
        if node.__class__ in (float, int):
            made = self._graph.constant(node)
        elif (code := _joining(node.__class__)) is not None:
            first, *others = node.args
            made = self(first)
            for other in others:
                made = self._graph.binary(code, made, self(other))
        else:
            made = self._translate(node)
        self._done[id(node)] = made
        self._kept.append(node)
        return made

    def unknown_function(self, expression: NumericValue) -> str | None:
        """The name of a function that keeps an expression from being translated, if any does."""
        try:
            self(expression)
        except UnknownFunction as error:
            return error.name
        return None

    @interruptible()
    def column(self, expressions: Iterable[NumericValue]) -> ca.SX:
        return ca.vcat([ca.SX(0, 1), *map(self, expressions)])

    def _translate(self, node: NumericValue) -> ca.SX:
        graph = self._graph
        if isinstance(node, nodes.PowExpression):
            base, exponent = node.args
            if exponent.__class__ is int and 0 < exponent <= MOST_MULTIPLIED:
                return graph.whole_power(self(base), exponent)
            return graph.binary(ca.OP_POW, self(base), self(exponent))
        if isinstance(node, nodes.NegationExpression):
            return graph.unary(ca.OP_NEG, self(node.arg(0)))
        if isinstance(node, nodes.UnaryFunctionExpression):
            if (name := node.getname()) == "log":
                return graph.log(self(node.arg(0)))
            if name in _FUNCTIONS:
                return graph.unary(_FUNCTIONS[name], self(node.arg(0)))
            return ca.log10(self(node.arg(0))) if name == "log10" else self._otherwise(node)
        if isinstance(node, nodes.Expr_ifExpression):
            return graph.if_else(*map(self, node.args))
        if isinstance(node, relational_expr.InequalityExpression):
            return graph.binary(_BELOW[node.strict], *map(self, node.args))
        if isinstance(node, relational_expr.RangedExpression):
            (low, body, high), (first, second) = map(self, node.args), node.strict
            sides = graph.binary(_BELOW[first], low, body), graph.binary(_BELOW[second], body, high)
            return graph.binary(ca.OP_AND, *sides)
        if not hasattr(node, "is_expression_type"):
            return graph.constant(float(node))
        if node.is_expression_type():
            return self(node.arg(0)) if node.is_named_expression_type() else self._otherwise(node)
        is_leaf = node.is_potentially_variable() or node.is_parameter_type()
        if node.is_constant() or not is_leaf:  # a number, or a unit of measure
            return graph.constant(float(node()))
        raise CaseError(f"{node.name} has no value, or is not part of the model.")


@cache
def _joining(node_type: type) -> int | None:
    return next((_JOINING[base] for base in node_type.__mro__ if base in _JOINING), None)
