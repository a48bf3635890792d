"""Lets kernels pass a named tuple of arrays as one pointer.

numba would pass each array as seven to nine numbers, so a call with a walker and its data would have about 170
arguments. Compiling those calls takes longer than compiling the work that they do.
"""

from typing import Any, TypeVar

from llvmlite import ir
from numba import typeof, types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_getattr_generic,
    models,
    register_model,
    typeof_impl,
    unbox,
)

Bundle = TypeVar("Bundle", bound=type)


def by_reference(bundle: Bundle) -> Bundle:
    """Mark a named tuple to be passed as a pointer. Kernels can read its fields, but cannot make or unpack it."""
    typeof_impl.register(bundle)(lambda value, _: _Reference(types.NamedTuple(tuple(map(typeof, value)), bundle)))
    return bundle


class _Reference(types.Type):
    def __init__(self, target: types.NamedTuple) -> None:
        self.target = target
        super().__init__(f"reference({target})")

    @property
    def key(self) -> types.NamedTuple:
        return self.target


@register_model(_Reference)
class _Pointer(models.PrimitiveModel):
    def __init__(self, manager: Any, reference: _Reference) -> None:
        super().__init__(manager, reference, manager.lookup(reference.target).get_value_type().as_pointer())


@infer_getattr
class _Fields(AttributeTemplate):
    key = _Reference

    def generic_resolve(self, reference: _Reference, name: str) -> types.Type | None:
        return dict(zip(reference.target.fields, reference.target.types, strict=True)).get(name)


@lower_getattr_generic(_Reference)
def _read_field(_context: Any, builder: ir.IRBuilder, reference: _Reference, pointer: ir.Value, name: str) -> ir.Value:
    field = builder.load(cgutils.gep_inbounds(builder, pointer, 0, reference.target.fields.index(name)))
    field.set_metadata("invariant.load", builder.module.add_metadata([]))  # so that a loop reads it only once
    return field


@unbox(_Reference)
def _from_python(reference: _Reference, bundle: ir.Value, call: Any) -> NativeValue:
    """Copy the tuple's fields to the stack, where they stay for as long as the kernel runs."""
    fields = call.unbox(reference.target, bundle)
    return NativeValue(cgutils.alloca_once_value(call.builder, fields.value), fields.is_error, fields.cleanup)
