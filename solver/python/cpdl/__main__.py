"""`python -m cpdl` is the command `cpdl`."""

from ._commands import solver

if __name__ == "__main__":
    solver()
