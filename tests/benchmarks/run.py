"""Measure every speed and memory target, as ratios within one run. Exits with 1 on a miss.

Run from the checkout, on Linux or macOS: python tests/benchmarks/run.py [SECTION ...]
"""

import os
import subprocess
import sys
import tempfile
import time
import tracemalloc
import warnings
from pathlib import Path

HERE = Path(__file__).parent
PROGRAM = [sys.executable, "-m", "mganalytic"]
MAIN_JOB = "variance --m 2 --regime kinetic"
SYMPY, BOTH = "import sympy", "import sympy, networkx"  # the second is marked † in the table
MEGABYTE = 2**20 if sys.platform == "darwin" else 2**10  # in the units of ru_maxrss


def process(command):
    """The seconds and peak megabytes of a whole process."""
    start = time.perf_counter()
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    assert status == 0, command
    return time.perf_counter() - start, usage.ru_maxrss / MEGABYTE


def ratio(command, baseline, repeats=7):
    """Best time over the baseline's best, taking turns; and the peak memory."""
    runs = [(process(command), process(baseline)) for _ in range(repeats)]
    return min(a[0] for a, _ in runs) / min(b[0] for _, b in runs), max(a[1] for a, _ in runs)


def fastest(work, repeats=5):
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def at_most(name, value, target, unit):
    return name, f"{value:.3g}{unit}", f"{target}", value <= target


def tenfold(name, before, after, *targets):
    """The growth of time and of memory."""
    grown = [late / early for early, late in zip(before, after, strict=True)]
    met = all(x <= target for x, target in zip(grown, targets, strict=True))
    measured = "{:.3g}× time, {:.3g}× memory".format(*grown)
    return f"ten times the {name}", measured, ", ".join(map(str, targets)), met


def slowest(name, times, commands, baseline=BOTH, megabytes=300):
    """One row for the commands that share a target; standard error gets each of them."""
    runs = []
    for arguments in commands:
        runs.append(ratio(PROGRAM + arguments.split(), [sys.executable, "-c", baseline]))
        print(f"{arguments}: {runs[-1][0]:.3g}×, {runs[-1][1]:.0f} MB", file=sys.stderr)
    relative, memory = map(max, zip(*runs, strict=True))
    name += f", slowest of {len(runs)}" if len(runs) > 1 else ""
    measured = f"{relative:.3g}×{'†' if baseline == BOTH else ''}, {memory:.0f} MB"
    return name, measured, f"{times}×, {megabytes}", relative <= times and memory <= megabytes


def commands():
    yield slowest(f"the main job, `{MAIN_JOB}`", 1.25, [MAIN_JOB], BOTH, 200)
    for command, times in [("--help", 0.3), ("equation", 1), ("reproduce", 15)]:
        yield slowest(f"`{command}`", times, [command], SYMPY)
    one, _ = ratio([*PROGRAM, "equation", "56"], PROGRAM + MAIN_JOB.split())
    yield at_most("`equation 56`", one, 1.2, "× the main job")
    kinetic = [f"{x} --m 3 --regime kinetic" for x in ("variance", "fickle")]
    yield slowest("kinetic, m = 3", 15, kinetic, SYMPY, 1000)
    walked = [f"{x} --m 4 --regime multinomial" for x in ("variance", "convergence", "wealth")]
    yield slowest("multinomial, m = 4", 25, walked, SYMPY, 1000)
    waiting = [*PROGRAM, "variance", "--m", "1", "--regime", "waiting"]
    yield at_most("waiting, m = 1", process(waiting)[0], 30, " s")


def steps():
    """Every equation is timed once, and the slowest three again with care."""
    explained = [f"equation {number} --explain" for number in range(1, 71)]
    explained.sort(key=lambda arguments: -process(PROGRAM + arguments.split())[0])
    yield slowest("`equation N --explain`, of all 70", 4, explained[:3])
    relaxing = [
        f"relaxation --m {m} --N 16383 --rho {rho}" for m, rho in [(3, 1), (7, 1), (7, 100)]
    ]
    yield slowest("a relaxation time", 8, [*relaxing, "relaxation --m 4 --regime multinomial"])


def manuscript():
    kinetic = "variance --m 3 --regime kinetic"
    options = [(kinetic, "--series 3"), (kinetic, "--digits 4"), ("table IV --m 3", "--order 2")]
    for plain, option in options:
        command = PROGRAM + plain.split()
        with_it = ratio(command + option.split(), command)[0]
        yield at_most(f"`{plain} {option}`", with_it, 1.2, "× without")


def mean_field():
    values = [
        "variance --m 8 --N 1023 --rho 1",
        "variance --m 4 --N 1023 --rho 1",
        "variance --alpha 0.1 --rho 1",
        "variance --m 6 --N 1023 --R 0 --payoff linear",
        "critical --digits 100",
    ]
    yield slowest("a mean-field value", 3, values, SYMPY, 200)
    curves = ["variance --alpha 0.01:10:100 --rho 1", "variance --m 7 --N 2047 --rho 1e-3:1e4:100"]
    yield slowest("100 mean-field points", 10, curves, SYMPY, 200)


def averages():
    gaps = "+".join(f"G{state}" for state in range(8))
    fourth = ["S0^4", "(G0+G1+G2+G3+F)^4"]
    yield slowest("`average`, degree 4, m = 2", 3, [f"average {x} --m 2" for x in fourth])
    second = ["G0^2", f"({gaps}+F)^2"]
    yield slowest("`average`, degree 2, m = 3", 8, [f"average {x} --m 3" for x in second])
    laws = [f"distribution {x} --m 2 --delta 10" for x in ("gap", "attendance", "fickle")]
    yield slowest("`distribution`", 3, laws)
    points = [(2, 1023, 0.05), (3, 1023, 0.002), (7, 1023, 0.05), (7, 401, 0.05)]
    inverses = [f"diversity --m {m} --N {N} --variance {v}" for m, N, v in points]
    yield slowest("`diversity`", 3, inverses)


def other_games():
    cascade = "variance --regime cascade --N 1000001"
    games = ["--s 3", "--s 8", "--history exogenous", "--bias gaussian", "--bias uniform"]
    values = [
        *(f"{cascade} --m {m} --delta {delta}" for m, delta in [(2, 10), (7, 40), (16, "1e5")]),
        "variance --payoff linear --m 6 --N 1023 --delta 4",
        *(f"variance --m {m} --N 1023 --rho 1 {game}" for m in (2, 3, 4) for game in games),
        "variance --m 6 --N 32001 --R 5 --regime multinomial --history exogenous",
    ]
    yield slowest("a value for another game", 2.5, values)
    curves = [f"{cascade} --m {m} --delta {x}:100" for m, x in [(2, "1:50"), (10, "2:1e6")]]
    yield slowest("100 points of the cascade", 8, curves)


def explain():
    plain = [MAIN_JOB, "variance --m 2 --N 1023 --rho 1", "fickle --m 3", "convergence --m 1"]
    commands = [PROGRAM + arguments.split() for arguments in [*plain, "wealth --m 2"]]
    worst = max(ratio([*command, "--explain"], command)[0] for command in commands)
    yield at_most(f"`--explain`, slowest of {len(commands)}", worst, 1.5, "× without")


def sweeps():
    for quantity, points, target in [("variance --m 3", 300, 2), ("convergence --m 2", 100, 5)]:
        start = f"{quantity} --N 1023 --rho"
        many, one = (PROGRAM + f"{start} {x}".split() for x in (f"1e-3:1e4:{points}", 1))
        yield at_most(f"`{quantity}`, {points} points", ratio(many, one)[0], target, "× one point")
    formula = "variance --m 2 --regime kinetic --N 1023 --format csv --delta"
    few, many = (process([*PROGRAM, *f"{formula} 1:99:{n}".split()]) for n in (10**4, 10**5))
    yield "100,000 points of a closed formula", f"{many[0]:.3g} s, {many[1]:.0f} MB", "", True
    yield tenfold("points", few, many, 10, 10)


def kernel():
    from mganalytic.game.rules import Rules
    from mganalytic.simulation.ensemble import stream
    from mganalytic.simulation.kernel import CompiledGame
    from mganalytic.simulation.measure import advance
    from mganalytic.simulation.plain import Setup

    cases = [
        ("N = 1023, m = 2", Setup(Rules(2), 1023, 1), 20),
        ("N = 101, m = 6", Setup(Rules(6), 101, 1), 16),
        ("N = 101, m = 12", Setup(Rules(12), 101, 1), 8),
        ("N = 1023, m = 6, linear payoff", Setup(Rules(6, payoff="linear"), 1023, 1), 8),
        ("N = 1023, m = 6, s = 3", Setup(Rules(6, s=3), 1023, 1), 4),
    ]
    for name, setup, target in cases:
        # At R = 1 every agent is within reach of switching, so none is skipped.
        game, steps = CompiledGame.random(setup, stream(0, 0)), 4 * 10**8 // setup.N
        variant = [f"-DS={setup.rules.s}", f"-DLINEAR={int(setup.rules.payoff == 'linear')}"]
        ours = theirs = 0
        with tempfile.TemporaryDirectory() as folder:
            scalar = Path(folder) / "scalar"
            subprocess.run(["gcc", "-O2", *variant, HERE / "scalar.c", "-o", scalar], check=True)
            command = [scalar, *map(str, (setup.m, setup.N, steps // 10))]
            for _ in range(9):
                start = time.process_time()  # as the C program times itself
                advance(game, steps)
                ours = max(ours, setup.N * steps / (time.process_time() - start))
                theirs = max(theirs, float(subprocess.check_output(command).split()[0]))
        measured = f"{ours / theirs:.3g}× C"
        yield f"kernel, {name}", measured, f"≥ {target}", ours >= target * theirs


def biases():
    import mganalytic as mg

    warnings.simplefilter("ignore", mg.ValidityWarning)

    def seconds(bias):
        return fastest(lambda: mg.simulate(2, 1023, R=1023, bias=bias, **games))

    games = {"samples": 1000, "seed": 0, "workers": 1, "burn_in": 0, "steps": 2000}
    worst = max(map(seconds, ("gaussian", "uniform", "bimodal"))) / seconds("binomial")
    yield at_most("games with other biases, slowest of 3", worst, 1.3, "× binomial")


def growth():
    import mganalytic as mg
    from mganalytic.game.rules import Rules
    from mganalytic.simulation.ensemble import stream
    from mganalytic.simulation.kernel import CompiledGame
    from mganalytic.simulation.plain import Setup

    def cost(**at):
        def work():
            mg.simulate(2, seed=0, workers=1, **at)

        seconds = fastest(work, 3)
        tracemalloc.start()
        work()
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return seconds, peak

    for name, small, large, memory_target in [
        ("N", {"N": 10001, "samples": 200}, {"N": 100001}, 13),
        ("samples", {"N": 1023, "samples": 1000}, {"samples": 10000}, 13),
        ("steps", {"N": 1023, "samples": 2, "steps": 10**6}, {"steps": 10**7}, 1.1),
    ]:
        before, after = cost(rho=1, **small), cost(rho=1, **small | large)
        yield tenfold(name, before, after, 13, memory_target)
    setup = Setup(Rules(2), 1023, 1023)
    drawing = fastest(lambda: [CompiledGame.random(setup, stream(0, i)) for i in range(1000)])
    whole = cost(N=1023, rho=1, samples=1000)[0]
    measured = f"{1000 * whole:.0f} µs a game, {drawing / whole:.0%} of it drawing agents"
    yield "ensemble, N = 1023, m = 2, ρ = 1", measured, "", True


def figures():
    with tempfile.TemporaryDirectory() as folder:
        seconds, _ = process([*PROGRAM, "reproduce", "--figures", "--out", folder])
    yield at_most("all the figures", seconds, 300, " s")


def lessons():
    with tempfile.TemporaryDirectory() as folder:
        execute = [sys.executable, "-m", "jupytext", "-q", "--execute", "-o", f"{folder}/x.ipynb"]
        paths = sorted((HERE.parents[1] / "derivations").glob("[0-9]*.md"))
        slowest = max(process([*execute, path])[0] for path in paths)
    yield at_most(f"slowest of {len(paths)} lessons", slowest, 60, " s")


if __name__ == "__main__":
    theory = (commands, steps, manuscript, mean_field, averages, other_games, explain, sweeps)
    sections = {f.__name__: f for f in (*theory, figures, lessons, kernel, biases, growth)}
    print("| what | measured | target |\n| --- | --- | --- |")
    missed = False
    for section in sys.argv[1:] or sections:
        for name, measured, target, met in sections[section]():
            print(f"| {name} | {measured} | {target}{'' if met else ' (missed)'} |", flush=True)
            missed |= not met
    sys.exit(missed)
