"""The commands `cpdl` and `cpdl-check`.

A batch starts a process for each problem. Those run this file as a script, which loads nothing
but the native module: that is quick, and no file in the user's folder can stand in for it.
"""

import os
import signal
import sys
from typing import NoReturn

if __name__ == "__main__":
    sys.path.append(os.path.dirname(__file__))
    _native = __import__("_native")
else:
    from . import _native


def _run(name: str, arguments: list[str]) -> NoReturn:
    # Python's own handler would only take note of Ctrl-C, for a return that never comes.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    _native.command(name, sys.executable, ["-I", "-S", __file__, name], arguments)
    raise AssertionError("a command ends the process")


def solver() -> NoReturn:
    _run("cpdl", sys.argv[1:])


def checker() -> NoReturn:
    _run("cpdl-check", sys.argv[1:])


if __name__ == "__main__":
    _run(sys.argv[1], sys.argv[2:])
