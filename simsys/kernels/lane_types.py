"""Teaches numba the lane values of `lanes` and the operations of `hysteresis.ops`, as LLVM vectors.

Arithmetic is IEEE, except that a product and a sum may fuse. No flag lets the compiler assume away a NaN.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

from hysteresis import ops
from simsys.kernels import lanes

_DOUBLE, _INT32 = ir.DoubleType(), ir.IntType(32)


class _Wide(types.Type):
    def __init__(self, width: int) -> None:
        self.width = width
        super().__init__(f"{type(self).__name__}{width}")


class Lanes(_Wide):
    """`width` floats."""


class Mask(_Wide):
    """`width` truth values."""


class RowsView(_Wide):
    """A pointer to consecutive lane values."""


@register_model(Lanes)
@register_model(Mask)
@register_model(RowsView)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Wide) -> None:
        vector = ir.VectorType(ir.IntType(1) if isinstance(kind, Mask) else _DOUBLE, kind.width)
        super().__init__(manager, kind, vector.as_pointer() if isinstance(kind, RowsView) else vector)


def _widen(context: Any, builder: Any, value: Any, kind: Any, width: int) -> Any:
    """Lanes as they are; a number in every lane."""
    if isinstance(kind, _Wide):
        return value
    blank = ir.Constant(ir.VectorType(_DOUBLE, width), ir.Undefined)
    first = builder.insert_element(blank, context.cast(builder, value, kind, types.float64), _INT32(0))
    return builder.shuffle_vector(first, blank, ir.Constant(ir.VectorType(_INT32, width), None))


def _elementwise(function: Any, operand: type[_Wide], result: type[_Wide], emit: Callable[..., Any]) -> None:
    """Define a function of two operands, one of which may be a plain number."""
    pairs = [(operand, operand)] + (
        [(Lanes, types.Number), (types.Number, Lanes)] if operand is Lanes else []
    )

    def typer(a: Any, b: Any) -> Any:
        fits = any(isinstance(a, left) and isinstance(b, right) for left, right in pairs)
        return result((a if isinstance(a, _Wide) else b).width) if fits else None

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        width = signature.return_type.width
        values = zip(arguments, signature.args, strict=True)
        return emit(builder, *(_widen(context, builder, value, kind, width) for value, kind in values))

    type_callable(function)(lambda context: typer)
    for pair in pairs:
        lower_builtin(function, *pair)(lower)


def _unary(function: Any, operand: type[_Wide], emit: Callable[..., Any], result: Any = None) -> None:
    type_callable(function)(lambda context: lambda a: (result or a) if isinstance(a, operand) else None)
    lower_builtin(function, operand)(lambda context, builder, signature, arguments: emit(builder, *arguments))


def _intrinsic(builder: Any, name: str, *arguments: Any) -> Any:
    kind = ir.FunctionType(arguments[0].type, [argument.type for argument in arguments])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), arguments)


def _bits(builder: Any, mask: Any) -> Any:
    return builder.bitcast(mask, ir.IntType(mask.type.count))


def _anywhere(builder: Any, mask: Any) -> Any:
    # Marked as unlikely, so that the registers go to the path that skips the work.
    return _intrinsic(
        builder, "llvm.expect.i1", cgutils.is_not_null(builder, _bits(builder, mask)), cgutils.false_bit
    )


def _arithmetic(name: str) -> Callable[..., Any]:
    return lambda builder, a, b: getattr(builder, name)(a, b, flags=("contract",))


def _comparison(symbol: str) -> Callable[..., Any]:
    return lambda builder, a, b: (builder.fcmp_unordered if symbol == "!=" else builder.fcmp_ordered)(
        symbol, a, b
    )


def _extreme(symbol: str) -> Callable[..., Any]:
    return lambda builder, a, b: builder.select(builder.fcmp_ordered(symbol, a, b), a, b)


_elementwise(operator.add, Lanes, Lanes, _arithmetic("fadd"))
_elementwise(operator.sub, Lanes, Lanes, _arithmetic("fsub"))
_elementwise(operator.mul, Lanes, Lanes, _arithmetic("fmul"))
_elementwise(operator.truediv, Lanes, Lanes, _arithmetic("fdiv"))
_elementwise(operator.lt, Lanes, Mask, _comparison("<"))
_elementwise(operator.le, Lanes, Mask, _comparison("<="))
_elementwise(operator.gt, Lanes, Mask, _comparison(">"))
_elementwise(operator.ge, Lanes, Mask, _comparison(">="))
_elementwise(operator.eq, Lanes, Mask, _comparison("=="))
_elementwise(operator.ne, Lanes, Mask, _comparison("!="))
_elementwise(ops.minimum, Lanes, Lanes, _extreme("<"))
_elementwise(ops.maximum, Lanes, Lanes, _extreme(">"))
_elementwise(operator.and_, Mask, Mask, lambda builder, a, b: builder.and_(a, b))
_elementwise(operator.or_, Mask, Mask, lambda builder, a, b: builder.or_(a, b))
_unary(operator.neg, Lanes, lambda builder, a: builder.fneg(a))
_unary(abs, Lanes, lambda builder, a: _intrinsic(builder, f"llvm.fabs.v{a.type.count}f64", a))
_unary(lanes.square_root, Lanes, lambda builder, a: _intrinsic(builder, f"llvm.sqrt.v{a.type.count}f64", a))
_unary(operator.invert, Mask, lambda builder, a: builder.xor(a, ir.Constant(a.type, [1] * a.type.count)))
_unary(ops.anywhere, Mask, _anywhere, types.boolean)


@type_callable(ops.where)
def _type_where(context: Any) -> Any:
    def typer(condition: Any, chosen: Any, otherwise: Any) -> Any:
        if not isinstance(condition, Mask):
            return None
        if isinstance(chosen, types.BaseTuple):
            return chosen if chosen == otherwise else None
        return Lanes(condition.width)

    return typer


@lower_builtin(ops.where, Mask, types.Any, types.Any)
def _where(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    mask, width = arguments[0], signature.args[0].width
    if isinstance(signature.return_type, types.BaseTuple):
        pairs = zip(*(cgutils.unpack_tuple(builder, fields) for fields in arguments[1:]), strict=True)
        return context.make_tuple(
            builder, signature.return_type, [builder.select(mask, *pair) for pair in pairs]
        )
    return builder.select(
        mask, *(_widen(context, builder, arguments[i], signature.args[i], width) for i in (1, 2))
    )


@type_callable(lanes.peak_of)
def _type_peak_of(context: Any) -> Any:
    return lambda peak, value: peak


@lower_builtin(lanes.peak_of, Lanes, Lanes)
def _peak_of(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    peak, value = arguments
    width = peak.type.count
    if width == 8 and "+avx512dq" in context.codegen().magic_tuple()[2]:
        # "Larger magnitude, sign cleared" is one instruction here, which LLVM does not find by itself.
        operands = (peak, value, _INT32(0b1011), peak, ir.IntType(8)(-1), _INT32(4))
        return _intrinsic(builder, "llvm.x86.avx512.mask.range.pd.512", *operands)
    return _extreme(">")(builder, peak, _intrinsic(builder, f"llvm.fabs.v{width}f64", value))


@type_callable(ops.power_where)
def _type_power_where(context: Any) -> Any:
    return lambda condition, base, exponent: base


@lower_builtin(ops.power_where, Mask, Lanes, Lanes)
def _power_where(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    mask, base, exponent = arguments
    width = mask.type.count
    ones = ir.Constant(base.type, [1.0] * width)
    slots = [cgutils.alloca_once_value(builder, value) for value in (base, exponent, ones)]
    pending = cgutils.alloca_once_value(builder, _bits(builder, mask))
    test, body, done = (builder.append_basic_block(name) for name in ("test", "body", "done"))
    builder.branch(test)
    with builder.goto_block(test):
        bits = builder.load(pending)
        builder.cbranch(cgutils.is_not_null(builder, bits), body, done)
    with builder.goto_block(body):
        lane = builder.zext(builder.cttz(bits, ir.IntType(1)(1)), ir.IntType(128))
        x, y, power = (builder.gep(builder.bitcast(slot, _DOUBLE.as_pointer()), [lane]) for slot in slots)
        builder.store(_intrinsic(builder, "llvm.pow.f64", builder.load(x), builder.load(y)), power)
        builder.store(builder.and_(bits, builder.sub(bits, bits.type(1))), pending)
        builder.branch(test)
    builder.position_at_end(done)
    return builder.load(slots[2])


@type_callable(lanes.rows)
def _type_rows(context: Any) -> Any:
    def typer(array: Any, width: Any) -> Any:
        fits = (
            isinstance(width, types.IntegerLiteral) and array.layout == "C" and array.dtype == types.float64
        )
        return RowsView(width.literal_value) if fits else None

    return typer


@lower_builtin(lanes.rows, types.Array, types.Integer)
def _rows(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    return builder.bitcast(data, context.get_value_type(signature.return_type))


@type_callable(lanes.bare)
def _type_bare(context: Any) -> Any:
    def typer(fields: Any) -> Any:
        kinds = [types.CPointer(kind.dtype) if isinstance(kind, types.Array) else kind for kind in fields]
        return types.NamedTuple(kinds, fields.instance_class)

    return typer


@lower_builtin(lanes.bare, types.NamedTuple)
def _bare(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    fields = [
        context.make_array(kind)(context, builder, value).data if isinstance(kind, types.Array) else value
        for value, kind in zip(cgutils.unpack_tuple(builder, arguments[0]), signature.args[0], strict=True)
    ]
    return context.make_tuple(builder, signature.return_type, fields)


def _row(context: Any, builder: Any, view: Any, index: Any, kind: Any, offset: int = 0) -> Any:
    row = context.cast(builder, index, kind, types.intp)
    return builder.gep(view, [builder.add(row, row.type(offset))], inbounds=True)


@type_callable(operator.getitem)
def _type_getitem(context: Any) -> Any:
    return lambda view, row: Lanes(view.width) if isinstance(view, RowsView) else None


@lower_builtin(operator.getitem, RowsView, types.Integer)
def _getitem(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.load(_row(context, builder, arguments[0], arguments[1], signature.args[1]), align=8)


@type_callable(operator.setitem)
@type_callable(lanes.store)
def _type_store(context: Any) -> Any:
    return lambda view, row, value: types.none if isinstance(view, RowsView) else None


@lower_builtin(operator.setitem, RowsView, types.Integer, types.Any)
@lower_builtin(lanes.store, RowsView, types.Integer, types.Any)
def _store(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    (view, first, given), (view_kind, index_kind, kind) = arguments, signature.args
    is_tuple = isinstance(kind, types.BaseTuple)
    values = zip(cgutils.unpack_tuple(builder, given), kind, strict=True) if is_tuple else [(given, kind)]
    for offset, (value, value_kind) in enumerate(values):
        wide = _widen(context, builder, value, value_kind, view_kind.width)
        builder.store(wide, _row(context, builder, view, first, index_kind, offset), align=8)
    return context.get_dummy_value()


@type_callable(lanes.load)
def _type_load(context: Any) -> Any:
    def typer(kind: Any, view: Any, first: Any) -> Any:
        fields = kind.instance_class
        return types.NamedUniTuple(Lanes(view.width), len(fields._fields), fields)

    return typer


@lower_builtin(lanes.load, types.NamedTupleClass, RowsView, types.Integer)
def _load(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    offsets = range(len(signature.return_type))
    pointers = (
        _row(context, builder, arguments[1], arguments[2], signature.args[2], offset) for offset in offsets
    )
    return context.make_tuple(builder, signature.return_type, [builder.load(at, align=8) for at in pointers])
