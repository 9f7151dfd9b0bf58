import os
import shutil
import subprocess
import sys
from pathlib import Path

import dyadnb

PROGRAM = """
import dyadnb as dy
print(dy.encode([0, 1]).loss([0, 2]))
"""


def test_a_cached_kernel_is_renewed_when_a_function_that_it_calls_changes(tmp_path):
    def run():
        done = subprocess.run([sys.executable, "-c", PROGRAM], cwd=tmp_path, capture_output=True, text=True)
        return float(done.stdout), "compiling" in done.stderr

    shutil.copytree(
        Path(dyadnb.__file__).parent, tmp_path / "dyadnb", ignore=shutil.ignore_patterns("__pycache__")
    )
    assert [run(), run()] == [(1, True), (1, False)]
    loss = tmp_path / "dyadnb/core/compiled_loss.py"
    loss.write_text(
        loss.read_text().replace("function(float(size), terms)", "10 + function(float(size), terms)")
    )
    assert run() == (11, True)


def test_the_kernels_give_the_same_answer_as_plain_python():
    text = "A" * 700 + "ACGT" * 900  # long enough for a count's square to pass 16 bits
    program = f"import dyadnb as dy; print(dy.segment({text!r}, 'dyadic', 3).boundaries)"
    plain = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    done = subprocess.run([sys.executable, "-c", program], env=plain, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == (f"{dyadnb.segment(text, 'dyadic', 3).boundaries}\n", "")
