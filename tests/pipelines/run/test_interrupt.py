import subprocess
import sys

import pytest

INTERRUPTING = """
import signal, sys
class Finder:
    def find_spec(self, name, *_):
        if name == {module!r}:
            signal.raise_signal(signal.SIGINT)
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.meta_path.insert(0, Finder())
"""


@pytest.mark.parametrize("module", ["typer", "loadatlas.pipelines.cli.runs.query", "numpy"])
def test_ctrl_c_while_the_program_loads_ends_it_quietly(program, module):
    code = INTERRUPTING.format(module=module) + program[-1]
    done = subprocess.run([sys.executable, "-c", code, "runs", "."], capture_output=True, text=True)
    assert (done.returncode, done.stderr.strip()) == (130, "")
