"""Mutation testing: python tests/benchmarks/mutation/run.py [FILE ...]

Mutants exist only in memory. The survey of the tests, and each mutant's killer, are kept in
build/mutation.json, which makes the next run quicker.
"""

import argparse
import json
import os
import sys
from collections import Counter, defaultdict

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import pytest
from mutants import CONFIG, HERE, PACKAGE, mutants_of, unmutated
from trials import PYTEST, Trials

ROOT = PACKAGE.parent
KEPT = ROOT / "build" / "mutation.json"


def reasons():
    """Why each mutant in left.txt is left: the heading that it stands under."""
    found, heading = {}, None
    for line in filter(None, (HERE / "left.txt").read_text().splitlines()):
        if line.startswith("# "):
            heading = line[2:].partition(":")[0]
        else:
            found[line] = heading
    return found


def likeliest_first(mutant, survey, results, budget):
    """The tests that reach the mutant, each with its limit in CPU seconds."""
    place, kills, variants = f"{mutant.file} {mutant.function or '-'}:", Counter(), Counter()
    for name, (outcome, test) in results.items():
        if outcome == "killed" and name.startswith(mutant.file):
            kills[test] += 1000 if name == mutant.name else 1 if name.startswith(place) else 0.05
    # What only runs on import is in no test's calls.
    called = any(f"{mutant.file} {mutant.function}" in x["calls"] for x in survey.values())
    costs = {}
    for test, found in sorted(survey.items(), key=lambda item: item[1]["seconds"]):
        if found["seconds"] > 3 * budget and kills[test] < 1000:
            continue
        if f"{mutant.file} {mutant.function}" in found["calls"] or (
            not called and any(x.startswith(mutant.file) for x in found["calls"])
        ):
            variants[family := test.partition("[")[0]] += 1
            costs[test] = found["seconds"] / (kills[test] + 0.3 / variants[family])
    return {test: 0.2 + 2.5 * survey[test]["seconds"] for test in sorted(costs, key=costs.get)}


def run(tests, options):
    kept = json.loads(KEPT.read_text()) if KEPT.exists() else {"survey": {}, "results": {}}
    results, explained, totals = kept["results"], reasons(), defaultdict(Counter)

    def save():
        KEPT.write_text(json.dumps(kept))

    tests.load(sorted({name for x in kept["survey"].values() for name in x["imports"]}))
    for test in tests.items:
        if test not in kept["survey"]:
            kept["survey"][test] = found = tests.survey(test)
            if found["imports"]:
                tests.load(found["imports"])
    save()
    survey = {test: kept["survey"][test] for test in tests.items}
    for found in survey.values():
        found["calls"] = dict.fromkeys(found["calls"])
    for group, patterns in CONFIG["groups"].items():
        files = [str(x.relative_to(PACKAGE)) for p in patterns for x in sorted(PACKAGE.glob(p))]
        for file in (x for x in files if x.startswith(tuple(options.files or [""]))):
            mutants, counts = list(mutants_of(file)), Counter()
            # The controls: with no change, both ways of loading a mutant must leave it alive.
            for function in {"", *[x.function for x in mutants if x.function][-1:]}:
                control = unmutated(file, function)
                limits = likeliest_first(control, survey, results, 0.2)
                outcome, test = tests.try_mutant(control, limits, 0.2) if limits else ("left", "")
                assert outcome == "left", f"{control.name}: {outcome} by {test}"
            for mutant in mutants:
                known = results.get(mutant.name, ("new", None))[0]
                settled = known in ("killed", "timeout") or mutant.name in explained
                if known == "new" or not (options.survivors and settled):
                    budget = 0.1 if mutant.name in explained else options.seconds
                    limits = likeliest_first(mutant, survey, results, budget)
                    results[mutant.name] = (
                        tests.try_mutant(mutant, limits, budget) if limits else ("left", None)
                    )
                outcome = results[mutant.name][0]
                counts.update(["made", outcome])
                if outcome == "left":
                    counts[explained.get(mutant.name, "unexplained")] += 1
                    if mutant.name not in explained:
                        print(f"  {mutant.line:4} {mutant.name}")
                        save()
            print(file, dict(counts), f"{sum(os.times()[:4]):.0f} s", flush=True)
            totals[group] += counts
            save()
    for group, counts in totals.items():
        print(group, dict(counts))
    if any(counts["unexplained"] for counts in totals.values()):
        pytest.exit("some mutants are left without a reason", returncode=1)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", help="such as game/ or theory/scaling.py")
    parser.add_argument("--seconds", type=float, default=3, help="of tests for each mutant")
    parser.add_argument("--survivors", action="store_true", help="retry only those unexplained")
    parser.add_argument("--tests", nargs="+", default=CONFIG["tests"], help="look only in these")
    options = parser.parse_args()
    os.chdir(ROOT)
    KEPT.parent.mkdir(exist_ok=True)
    sys.path.insert(0, str(ROOT))
    sys.dont_write_bytecode = False
    chosen = ["-k", f"not ({' or '.join(CONFIG['skipped_tests'])})", *options.tests]
    return pytest.main([*PYTEST, *chosen], [Trials(lambda tests: run(tests, options))])


if __name__ == "__main__":
    sys.exit(main())
