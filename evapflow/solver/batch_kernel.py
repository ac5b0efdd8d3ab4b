"""A CasADi function of many points at once.

CasADi interprets its graph one scalar operation at a time, and compiling it needs a C compiler.
Running each operation over thousands of points in NumPy is several times faster, and needs none.
"""

from collections.abc import Callable, Sequence
from functools import cached_property

import casadi as ca
import numpy as np
from numpy.typing import NDArray

from evapflow.solver.kernel import Indices, Kernel, Mask, Matrix

FEWEST = 200  # points, below which NumPy's cost for each call outweighs its speed
WIDEST = 8192  # points at a time, which bounds the memory for working values
LINE = 64  # bytes


def _if_else_zero(condition: Matrix, value: Matrix, out: Matrix) -> None:
    out[:] = np.where(condition != 0, value, 0.0)


Operation = Callable[..., object]  # takes its one or two arguments, then the array to write
Step = tuple[Operation, int, int | None, int]
_OPERATIONS: dict[int, Operation] = {
    ca.OP_ADD: np.add,
    ca.OP_SUB: np.subtract,
    ca.OP_MUL: np.multiply,
    ca.OP_DIV: np.divide,
    ca.OP_NEG: np.negative,
    ca.OP_SQ: np.square,
    ca.OP_TWICE: lambda a, out: np.add(a, a, out),
    ca.OP_INV: np.reciprocal,
    ca.OP_SQRT: np.sqrt,
    ca.OP_POW: np.power,
    ca.OP_CONSTPOW: np.power,
    ca.OP_EXP: np.exp,
    ca.OP_LOG: np.log,
    ca.OP_TANH: np.tanh,
    ca.OP_ATAN: np.arctan,
    ca.OP_FABS: np.absolute,
    ca.OP_SIGN: np.sign,
    ca.OP_FMIN: lambda a, b, out: np.fmin(a, b, out=out),
    ca.OP_FMAX: lambda a, b, out: np.fmax(a, b, out=out),
    ca.OP_LT: np.less,
    ca.OP_LE: np.less_equal,
    ca.OP_EQ: np.equal,
    ca.OP_NE: np.not_equal,
    ca.OP_NOT: np.logical_not,
    ca.OP_AND: np.logical_and,
    ca.OP_OR: np.logical_or,
    ca.OP_IF_ELSE_ZERO: _if_else_zero,
}


class BatchKernel:
    """A function of column vectors, called with a row for each point.

    With a `precision` of `np.float32` it is twice as fast over many points.
    """

    def __init__(self, inputs: list[ca.SX], outputs: list[ca.SX], precision: type = float) -> None:
        self._precision = precision
        self._inputs, self._outputs = inputs, [ca.densify(out) for out in outputs]
        self._sizes = [out.numel() for out in outputs]

    @cached_property
    def _kernel(self) -> Kernel:
        return Kernel(self._inputs, self._outputs)

    @property
    def function(self) -> ca.Function:
        return self._kernel.function

    def __call__(self, *arguments: NDArray) -> list[Matrix]:
        count = len(arguments[0])
        if count < FEWEST or self._program is None:
            return self._point_by_point(arguments, count)
        results = [np.empty((size, count), self._precision) for size in self._sizes]
        width = -(-count // -(-count // WIDEST))  # even slices, so that none is too narrow
        for start in range(0, count, width):
            part = slice(start, start + width)
            inputs = [_by_entry(argument[part], self._precision) for argument in arguments]
            self._across_points(inputs, [result[:, part] for result in results])
        return [result.T for result in results]

    def _point_by_point(self, arguments: tuple[Matrix, ...], count: int) -> list[Matrix]:
        results = [np.empty((count, size)) for size in self._sizes]
        for at, point in enumerate(zip(*arguments, strict=True)):
            for result, row in zip(results, self._kernel(*point), strict=True):
                result[at] = row
        return results

    def _across_points(self, arguments: list[Matrix], results: list[Matrix]) -> None:
        assert self._program is not None
        steps, constants = self._program
        work = _aligned_rows(self.function.sz_w(), arguments[0].shape[1], self._precision)
        cells = [*work, *(row for array in arguments + results for row in array), *constants]
        with np.errstate(all="ignore"):
            for operation, a, b, out in steps:
                if b is None:
                    operation(cells[a], cells[out])
                else:
                    operation(cells[a], cells[b], cells[out])

    @cached_property
    def _program(self) -> tuple[list[Step], list[Matrix]] | None:
        """CasADi's instructions, and their constants. None if NumPy lacks one of the operations.

        Operands count through the working values, the arguments, the results and the constants.
        """
        function = self.function
        sizes = [function.nnz_in(i) for i in range(function.n_in())] + self._sizes
        first = np.cumsum([function.sz_w(), *sizes]).tolist()
        steps: list[Step] = []
        constants: list[Matrix] = []
        held: dict[int, int] = {}  # arguments and constants are read where they lie
        for k in range(function.n_instructions()):
            code, (into, *entry) = function.instruction_id(k), function.instruction_output(k)
            if code == ca.OP_CONST:
                held[into] = first[-1] + len(constants)
                constants.append(np.array(function.instruction_constant(k), self._precision))
                continue
            a, *b = function.instruction_input(k)
            if code in _OPERATIONS:
                steps.append((_OPERATIONS[code], held[a], held[b[0]] if b else None, into))
                held[into] = into
            elif code == ca.OP_INPUT:
                held[into] = first[a] + b[0]
            elif code == ca.OP_OUTPUT:
                steps.append((_copy, held[a], None, first[function.n_in() + into] + entry[0]))
            else:
                return None
        return steps, constants


def kept(rows: Mask, *arrays: NDArray) -> Sequence[NDArray]:
    """Some rows of each, in the layout that kernels read fastest."""
    return arrays if rows.all() else [array.T.compress(rows, axis=-1).T for array in arrays]


def rows_of(array: Matrix, rows: Indices) -> Matrix:
    """As `kept`, for rows by their numbers."""
    return array.T.take(rows, axis=1).T


def _aligned_rows(count: int, width: int, precision: type) -> Matrix:
    """Rows that each start on a line of the cache, which makes arithmetic a tenth faster."""
    size = np.dtype(precision).itemsize
    stride = -(-width * size // LINE) * LINE
    memory = np.empty(count * stride + LINE, np.uint8)
    return np.ndarray((count, width), precision, memory, -memory.ctypes.data % LINE, (stride, size))


def _by_entry(rows: Matrix, precision: type) -> Matrix:
    """With each entry's values side by side in memory, as a kernel's own results have them."""
    is_so = rows.strides[0] == rows.itemsize
    return np.asarray(rows.T, precision, order="K" if is_so else "C")


def _copy(source: Matrix, out: Matrix) -> None:
    out[:] = source
