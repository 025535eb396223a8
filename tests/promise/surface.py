"""What a release offers to programs. To record one, in its checkout:

python tests/promise/surface.py > tests/promise/VERSION.json
"""

import contextlib
import inspect
import io
import json
import warnings

import mganalytic as mg
from mganalytic.cli import main
from mganalytic.cli.commands import program

INTERNAL = {"key_columns", "printed"}  # reachable, but not in the manual
GAME = "--m 2 --N 101 --samples 12 --seed 7 --workers 1"
# Only the shape of these is promised: their JSON keys and CSV columns.
SHAPES = [
    "variance --m 1",
    "variance --m 2 --N 1023 --rho 1 --explain",
    "variance --m 4 --N 1023 --rho 1 --digits 50",
    "variance --m 2 --N 1023 --rho 0.1:10:3",
    "fickle --m 2 --regime multinomial --R 3",
    "convergence --m 1 --regime multinomial",
    "convergence --m 2 --N 1023 --R 1:99:2 --samples 50",
    "wealth --m 1 --cell 1,2 --mu 1",
    "attractors --m 2",
    "attractors --m 3 --random 2 --seed 1",
    "steps --k=1,-1 --mu 1",
    "table",
    "figure",
    "reproduce",
    f"simulate {GAME} --R 101",
    f"simulate {GAME} --R 1:101:2",
    "check --m 1 --N 255 --R 3 --samples 200 --seed 1 --workers 1",
    "check --m 1 --N 255,1023 --R 3 --samples 50 --seed 1 --workers 1",
    "variance --alpha 0.1,1 --rho 1",
    "variance --m 6,7 --N 511 --delta 4 --payoff linear",
    "predictability --m 7 --alpha 1 --R 1",
    "critical",
    f"simulate {GAME} --R 101 --per-game",
    "trajectory --m 2 --N 101 --R 101 --steps 4 --seed 7",
    "equation",
    "average S0^2 --m 1 --delta 4:8:2",
    "distribution gap --m 1 --delta 4",
    "diversity --m 2 --N 1023 --variance 0.05",
    "variance --m 2 --N 1023 --R 1023,4095 --s 3",
    "check --m 1 --N 255 --R 5 --bias uniform --samples 50 --seed 1 --workers 1",
    "lessons",
    "equation 22 --explain",
    "relaxation --m 2 --N 1023 --R 1:99:2 --samples 50",
    "variance --m 2 --regime kinetic --series 2",
    "fickle --alpha 0.1,1",
    "critical --method steps",
]
FORMULA = ("expression", "exact", "value", "stderr", "limits", "regime", "method", "parameters")
MEASURED = ("variance", "fickle", "wealth", "periods", "aperiodic", "parameters")
# The keys of each command's JSON whose values are promised too.
VALUES = {
    **{
        f"{quantity} --m {m} --regime {regime} --N 1023 --R 15": FORMULA
        for quantity in ("variance", "fickle")
        for m in (1, 2)
        for regime in ("multinomial", "scaling", "kinetic")
    },
    "variance --m 3 --regime multinomial": FORMULA,
    "variance --m 3 --regime kinetic --N 1023 --delta 8": FORMULA,
    "variance --m 2 --method counted --N 1023 --delta 1": FORMULA,
    "variance --m 1 --regime waiting --N 255": FORMULA,
    "variance --m 40 --regime scaling --rho 1/3 --digits 12": FORMULA,
    "variance --m 5 --regime multinomial --N 32767 --R 3 --samples 99 --seed 4": FORMULA,
    "variance --m 1 --N 1023 --delta 0.5": ("regime", "value"),
    "variance --m 2 --N 1023 --rho 1": ("regime", "value"),
    "variance --m 3 --N 4095 --R 5": ("regime", "value"),
    "fickle --m 2 --N 1023 --rho 0.1": ("regime", "value"),
    "convergence --m 3 --regime multinomial": (*FORMULA, "distribution"),
    "convergence --m 1 --regime scaling --rho 3": ("value", "limits", "by_cell"),
    "convergence --m 2 --N 1023 --rho 9 --samples 99 --seed 4": FORMULA,
    "convergence --m 2 --cell=3,-4,0,9 --mu 2": FORMULA,
    "wealth --m 2 --regime scaling --rho 1/10": ("value", "limits", "by_cell"),
    "wealth --m 3 --N 1023 --rho 2 --samples 99 --seed 4": FORMULA,
    "attractors --m 3": ("count", "sequences"),
    "attractors --m 5 --random 1 --seed 3": ("count", "sequences"),
    "steps --k=2,-1,0,3 --mu 1 --R 5": ("position", "bit0", "bit1"),
    **{f"table {name}": ("name", "m", "columns", "rows") for name in ("I", "IV", "V", "VII")},
    f"simulate {GAME} --R 1001": (*MEASURED, "convergence"),
    f"simulate {GAME} --R 0": MEASURED,
    f"simulate {GAME} --R 5 --s 3": MEASURED,
    f"simulate {GAME} --rho 9 --payoff linear": MEASURED,
    f"simulate {GAME} --R 4 --history exogenous --steps 300 --burn-in 50": MEASURED,
    f"simulate {GAME} --R 1001 --per-game": ("predictability", "games"),
    "trajectory --m 2 --N 101 --R 101 --steps 9 --seed 7": ("columns", "rows"),
    # A seed keeps its draws, and far starts are carried in from the same width.
    "fickle --m 5 --regime multinomial --R 3 --samples 30 --seed 4": FORMULA,
    "fickle --m 4 --regime scaling --R 99 --samples 30 --seed 4": FORMULA,
    "wealth --m 3 --regime scaling --rho 99 --samples 30 --seed 4": FORMULA,
    "convergence --m 3 --regime scaling --rho 1e5 --samples 30 --seed 4": FORMULA,
    "convergence --m 4 --regime scaling --rho 1e5 --samples 30 --seed 4": FORMULA,
    "variance --alpha 1/16 --rho 1": ("regime", "m", "value", "parameters"),
    "variance --m 6 --N 511 --delta 4 --payoff linear": ("regime", "value", "parameters"),
    "variance --m 7 --N 1023 --rho 1": ("regime", "value"),
    "predictability --alpha 1": ("regime", "value"),
    "critical --digits 12": ("value",),
    **{f"equation {n}": ("number", "kind", "expression", "status") for n in (4, 47, 56)},
    "average S2*S6+F --m 2 --delta 4": ("expression", "exact", "value"),
    "average S0*S1 --m 1 --poisson": ("expression",),
    "distribution fickle --m 1 --delta 4": ("columns", "expression"),
    "variance --m 2 --regime cascade --N 4095 --delta 10": ("regime", "value"),
    "variance --m 2 --N 4095 --delta 10 --payoff linear": ("regime", "value"),
    "variance --m 2 --N 1023 --R 1023 --s 3": ("value", "R_eff"),
    "variance --m 2 --regime multinomial --N 4095 --R 5 --bias uniform": ("exact", "value"),
    "variance --m 3 --regime multinomial --N 4095 --R 5 --history exogenous": ("exact", "value"),
    "fickle --alpha 1": ("regime", "value"),
    "table cascade --m 1": ("name", "m", "columns"),
    f"simulate {GAME} --R 21 --bias uniform": MEASURED,
    # The first two were the defaults, until those were corrected for the complexity.
    "convergence --m 2 --N 1023 --rho 9 --samples 99 --seed 4 --regime scaling": FORMULA,
    "wealth --m 3 --N 1023 --rho 2 --samples 99 --seed 4 --regime scaling": FORMULA,
    "wealth --m 4 --N 31 --rho 1": ("regime", "value"),
    "relaxation --m 3 --regime multinomial": FORMULA,
    "relaxation --m 5 --N 4095 --rho 2 --samples 99 --seed 4": FORMULA,
    "critical --method steps": ("exact", "value"),
    "variance --m 3 --regime kinetic --series 3": ("expression", "remainder"),
    "table IV --order 2": ("columns", "rows"),
    "equation 22": ("number", "kind", "status", "uses", "checked"),
    f"simulate {GAME} --R 2001": ("relaxation", "nash", "long_cycles", "unrelaxed"),
}


def printed(arguments):
    out = io.StringIO()
    with (
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(io.StringIO()),
        contextlib.suppress(SystemExit),
    ):
        main(arguments.split())
    return out.getvalue()


def keys(data):
    """The keys at every depth; the members of an array are taken together."""
    if isinstance(data, dict):
        return {key: keys(value) for key, value in data.items()}
    if isinstance(data, list):
        return {"[]": {key: value for item in data for key, value in keys(item).items()}}
    return {}


def shape(arguments):
    columns = printed(f"{arguments} --format csv").splitlines()[0].split(",")
    return {
        "json": keys(json.loads(printed(f"{arguments} --format json"))),
        "csv": {column: place for place, column in enumerate(columns)},
    }


def values(arguments, promised):
    data = json.loads(printed(f"{arguments} --format json"))
    return {key: data[key] for key in promised}


def signature(function):
    found = {}
    for place, (name, parameter) in enumerate(inspect.signature(function).parameters.items()):
        found[name] = {"place": place} if parameter.kind != parameter.KEYWORD_ONLY else {}
        if parameter.default is not parameter.empty:
            found[name]["default"] = repr(parameter.default)
    return found


def attributes(thing):
    names = [name for name in dir(thing) if not name.startswith("_") and name not in INTERNAL]
    methods = {name for name in names if inspect.isfunction(getattr(type(thing), name, None))}
    return {name: signature(getattr(thing, name)) if name in methods else {} for name in names}


def names():
    offered = {name: getattr(mg, name) for name in mg.__all__}
    return {name: signature(x) if inspect.isfunction(x) else {} for name, x in offered.items()}


def flags():
    return {
        name: {spelling: option.name for option in command.params for spelling in option.opts}
        for name, command in program.commands.items()
    }


def returned():
    simulation = mg.simulate(1, 11, R=3, samples=3, seed=0, workers=1)
    check = mg.check(1, 255, R=3, samples=30, seed=0, workers=1)
    audit = mg.reproduce()
    things = {
        "result": mg.variance(1, "kinetic"),
        "sweep": mg.variance(1, "kinetic", delta="4:9:2"),
        "critical": mg.critical(),
        "attractors": mg.attractors(1),
        "fickle type": mg.fickle_types(1)[0],
        "steps": mg.steps((1, 0)),
        "simulation": simulation,
        "average": simulation.variance,
        "simulations": mg.simulate(1, 11, R="1:3:2", samples=3, seed=0, workers=1),
        "trajectory": mg.trajectory(1, 11, R=3, seed=0),
        "check": check,
        "comparison": check.comparisons[0],
        "table": mg.table("I"),
        "drawing": mg.figure("midpoint-steps"),
        "audit": audit,
        "claim": audit.claims[0],
        "equation": mg.equation(46),
        "equations": mg.equation(),
        "distribution": mg.distribution("gap", 1, delta=4),
        "diversity": mg.diversity(1, 1023, 0.05),
    }
    return {name: attributes(thing) for name, thing in things.items()}


def listed():
    return {
        "tables": {row[0]: {} for row in mg.table().rows},
        "figures": {name: number for number, name, _ in mg.figure().rows},
        "claims": {claim.id: {} for claim in mg.reproduce().claims},
    }


PARTS = {part.__name__: part for part in (names, flags, returned, listed)}

if __name__ == "__main__":
    warnings.simplefilter("ignore")
    record = {name: part() for name, part in PARTS.items()}
    record["shapes"] = {arguments: shape(arguments) for arguments in SHAPES}
    record["values"] = {arguments: values(arguments, VALUES[arguments]) for arguments in VALUES}
    sections = (
        f'"{name}": {{\n'
        + ",\n".join(f"  {json.dumps(key)}: {json.dumps(x)}" for key, x in section.items())
        + "\n}"
        for name, section in record.items()
    )
    print("{" + ",\n".join(sections) + "}")
