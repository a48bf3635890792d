"""numba's compiler without the passes that kernels do not need. This shortens a new user's first start."""

import gc
from types import SimpleNamespace
from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

# The passes left out serve closures, `with`, `raise`, array expressions, unrolled tuples and pruned branches.
_PASSES = {
    "translate_bytecode",
    "fixup_args",
    "ir_processing",
    "generic_rewrites",
    "reconstruct_ssa",
    "nopython_type_inference",
    "strip_phis",
    "ir_legalization",
    "annotate_types",
    "native_lowering",
    "nopython_backend",
}
_OBJECTS_BETWEEN_COLLECTIONS = 200_000  # at Python's usual 700, collecting garbage takes a tenth of the time


class _KernelCode(JITCodeLibrary):
    """Machine code that is optimised once. numba's extra round removes reference counts, and kernels have none."""

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout
        for function in module.functions:
            if not function.is_declaration:
                passes, builder = self._codegen._function_pass_manager(opt=1)
                passes.run(function, builder)

    def _optimize_final_module(self) -> None:
        passes, builder = self._codegen._module_pass_manager()
        passes.run(self._final_module, builder)


class _InnerCode(_KernelCode):
    """Code that is only linked into kernels. numba would optimise and assemble it again at each level of calls."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, _name: str) -> int:
        return 0

    @property
    def codegen(self) -> Any:
        return SimpleNamespace(set_env=lambda *_: None)  # there is no machine code to hand Python's objects to


class InnerCompiler(Compiler):
    """Compiles a function that only kernels call."""

    code: type[JITCodeLibrary] = _InnerCode

    def define_pipelines(self) -> Any:
        self.state.library = self.code(self.state.targetctx.codegen(), self.state.func_id.func_qualname)
        self.state.library.enable_object_caching()
        (pipeline,) = super().define_pipelines()
        pipeline.passes = [(step, text) for step, text in pipeline.passes if step.name() in _PASSES]
        return [pipeline]


class KernelCompiler(InnerCompiler):
    """Compiles a function that Python calls."""

    code = _KernelCode

    def compile_extra(self, function: Any) -> Any:
        usual = gc.get_threshold()
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        try:
            return super().compile_extra(function)
        finally:
            gc.set_threshold(*usual)
