"""There is a module of commands for each subject. Importing it adds them to the program."""

from importlib import import_module

from mganalytic.cli.commands.shared import program as program

# The help lists commands in this order.
for subject in "quantities averages attractors paper figures games lessons explore".split():  # noqa: SIM905
    import_module(f"{__name__}.{subject}")
