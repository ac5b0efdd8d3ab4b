"""Building CasADi's scalar graph quickly, with each distinct operation made once."""

import casadi as ca

MOST_MULTIPLIED = 100  # the highest whole power that is worked out by products


class Graph:
    """Its operations take its own constants and results, and symbols that outlive it.

    They call CasADi by operation code. Its operators take ten times as long, to find out the
    types of their arguments.
    """

    def __init__(self) -> None:
        self._constants: dict[float, ca.SX] = {}
        self._made: dict[int, ca.SX] = {}  # by the code and the ids of the arguments, end to end
        self._calls: dict[int, tuple[int, ca.SX]] = {}  # what `unary` took, by its result's id

    def constant(self, number: float) -> ca.SX:
        if (made := self._constants.get(number)) is None:
            made = self._constants[number] = ca.SX(float(number))
        return made

    def unary(self, code: int, a: ca.SX) -> ca.SX:
        if (made := self._made.get(key := id(a) << 8 | code)) is None:
            made = self._made[key] = ca.SX.unary(code, a)
            self._calls[id(made)] = code, a
        return made

    def binary(self, code: int, a: ca.SX, b: ca.SX) -> ca.SX:
        if (made := self._made.get(key := id(b) << 72 | id(a) << 8 | code)) is None:
            made = self._made[key] = ca.SX.binary(code, a, b)
        return made

    def log(self, a: ca.SX) -> ca.SX:
        """Without the root or the exponential that it undoes, which correlations are full of."""
        code, inner = self._calls.get(id(a), (None, a))
        if code == ca.OP_EXP:
            return inner
        if code == ca.OP_SQRT:
            return self.binary(ca.OP_MUL, self.constant(0.5), self.log(inner))
        return self.unary(ca.OP_LOG, a)

    def whole_power(self, base: ca.SX, exponent: int) -> ca.SX:
        """By squaring, so that the powers of one base share their products."""
        if exponent < 2:
            return base
        if exponent % 2:
            return self.binary(ca.OP_MUL, base, self.whole_power(base, exponent - 1))
        return self.unary(ca.OP_SQ, self.whole_power(base, exponent // 2))

    def if_else(self, condition: ca.SX, then: ca.SX, otherwise: ca.SX) -> ca.SX:
        then = self.binary(ca.OP_IF_ELSE_ZERO, condition, then)
        otherwise = self.binary(ca.OP_IF_ELSE_ZERO, self.unary(ca.OP_NOT, condition), otherwise)
        return self.binary(ca.OP_ADD, then, otherwise)
