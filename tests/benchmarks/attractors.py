"""The speed and memory of the main job, of averages and laws, and of `diversity`.

A section of run.py. Alone: python tests/benchmarks/attractors.py
"""

import sys

from run import PROGRAM, at_most, ratio

LIBRARIES = [sys.executable, "-c", "import sympy, networkx"]
EVERY_GAP = "+".join(f"G{state}" for state in range(8))


def attractors():
    for arguments, times in [
        ("variance --m 2 --regime kinetic", 1.35),
        ("average S0^4 --m 2", 3),
        ("average (G0+G1+G2+G3+F)^4 --m 2", 3),
        ("distribution attendance --m 2 --delta 10", 3),
        ("distribution fickle --m 2 --delta 10", 3),
        ("diversity --m 2 --N 1023 --variance 0.05", 3),
        ("diversity --m 3 --N 1023 --variance 0.002", 3),
        ("diversity --m 7 --N 1023 --variance 0.05", 3),
        ("diversity --m 7 --N 401 --variance 0.05", 3),
        ("average G0^2 --m 3", 8),
        (f"average ({EVERY_GAP}+F)^2 --m 3", 8),
    ]:
        relative, memory = ratio(PROGRAM + arguments.split(), LIBRARIES)
        yield at_most(f"`{arguments}`", relative, times, " × `import sympy, networkx`")
        yield at_most("its peak memory", memory, 300, " MB")


if __name__ == "__main__":
    missed = False
    for name, measured, target, met in attractors():
        print(f"| {name} | {measured} | {target}{'' if met else ' (missed)'} |", flush=True)
        missed |= not met
    sys.exit(missed)
