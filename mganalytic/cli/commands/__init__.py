"""The commands, a module for each subject. Importing a module adds its commands to the program."""

from importlib import import_module
from pkgutil import iter_modules

from mganalytic.cli.commands.shared import program as program

for module in iter_modules(__path__):
    import_module(f"{__name__}.{module.name}")
