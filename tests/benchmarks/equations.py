"""The speed of the paper's equations by number: a section of run.py."""

from run import PROGRAM, SYMPY, at_most, ratio


def equations():
    main_job = [*PROGRAM, "variance", "--m", "2", "--regime", "kinetic"]
    one, _ = ratio([*PROGRAM, "equation", "56"], main_job)
    yield at_most("`equation 56`", one, 1.2, " × the main job")
    yield at_most("`equation`", ratio([*PROGRAM, "equation"], SYMPY)[0], 1, " × `import sympy`")
