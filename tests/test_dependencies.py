"""The private parts of numba and Streamlit that EDFA uses. When an upgrade fails here, the message says what moved."""

import importlib
import os
import subprocess
import sys
import time

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

PARTS = {
    "edfa/_kernels/jit.py": [
        "numba.core.caching:FunctionCache._load_overload",
        "numba.core.caching:FunctionCache.flush",
        "numba.core.cpu:CPUTargetOptions._nrt",
        "numba.core.runtime:rtsys.initialize",
        "numba.core.dispatcher:Dispatcher.get_call_template",
    ],
    "edfa/_kernels/pipeline.py": [
        "numba.core.codegen:JITCodeLibrary._finalize_final_module",
        "numba.core.codegen:JITCodeLibrary._optimize_final_module",
        "numba.core.codegen:JITCodeLibrary._optimize_functions",
        "numba.core.codegen:JITCPUCodegen._function_pass_manager",
        "numba.core.codegen:JITCPUCodegen._module_pass_manager",
        "numba.core.compiler:Compiler.compile_extra",
    ],
    "edfa/_kernels/by_reference.py": [
        "numba.core.cgutils:alloca_once_value",
        "numba.core.cgutils:gep_inbounds",
        "numba.core.typing.templates:AttributeTemplate",
    ],
    "edfa/ui/server/streamlit_internals.py": [
        "streamlit.net_util:get_external_ip",
        "streamlit.runtime:exists",
        "streamlit.runtime:get_instance",
        "streamlit.runtime:Runtime.is_active_session",
        "streamlit.runtime.scriptrunner:get_script_run_ctx",
        "streamlit.components.v1:declare_component",
        "streamlit.web.cli:main.main",
    ],
}

PROBE = """
from edfa._kernels.jit import kernel

@kernel
def double(number):
    return 2 * number

if __name__ == "__main__":
    print(double(21), sum(double.stats.cache_hits.values()))
"""


@pytest.mark.parametrize(("user", "part"), [(user, part) for user, parts in PARTS.items() for part in parts])
def test_the_part_is_where_it_was(user, part):
    module, _, path = part.partition(":")
    try:
        found = importlib.import_module(module)
        for name in path.split("."):
            found = getattr(found, name)
    except (ImportError, AttributeError) as error:
        pytest.fail(f"{part} has moved, so {user} must follow it: {error}")


def test_kernels_count_no_references():
    """Allocating needs the reference counter, so it compiles only where that is on."""
    from numba import TypingError, njit

    from edfa._kernels.jit import inner

    def allocating():
        return np.zeros(3)[0]

    with pytest.raises(TypingError):
        inner(allocating).compile(())
    assert njit(allocating)() == 0


def test_a_second_process_loads_a_kernel_from_the_cache(tmp_path):
    (tmp_path / "probe.py").write_text(PROBE)
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    first, second = (
        subprocess.run([sys.executable, tmp_path / "probe.py"], env=environment, capture_output=True, text=True)
        for _ in range(2)
    )
    assert (first.stdout, second.stdout) == ("42 0\n", "42 1\n"), f"jit.py's cache no longer works: {second.stderr}"


def test_the_clock_stands_still_while_numba_compiles():
    from numba.core.compiler_lock import global_compiler_lock

    from edfa._kernels.clock import clock

    with global_compiler_lock:
        before = clock.now()
        time.sleep(0.02)
        assert clock.now() == before, "numba no longer announces its compiler lock, which clock.py listens for"


def test_a_script_learns_its_session():
    def script():
        import streamlit as st

        from edfa.ui.server import streamlit_internals

        st.text(streamlit_internals.session_id())

    assert AppTest.from_function(script).run(timeout=60).text[0].value, "the session's id has moved"


def test_the_hidden_option_in_config_toml_still_exists():
    import streamlit as st

    assert st.get_option("global.maxCachedMessageAge") > 2


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
def test_a_cache_file_that_was_cut_short_is_made_again(tmp_path, ending):
    (tmp_path / "twice.py").write_text("from edfa._kernels.jit import kernel\n@kernel\ndef twice(x): return 2 * x\n")

    def run():
        script = "from twice import twice; print(twice(4), len(twice.stats.cache_hits))"
        return subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True).stdout

    assert run() == "8 0\n"
    (file,) = tmp_path.rglob(f"*.{ending}")
    file.write_bytes(file.read_bytes()[:60])
    assert (run(), run()) == ("8 0\n", "8 1\n")
