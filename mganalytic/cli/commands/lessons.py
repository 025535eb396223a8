"""Define the command that hands out the lessons."""

from mganalytic.cli.commands.shared import command, examples, flag, option

command(
    "lessons",
    "List the lessons, or write them out as Jupyter notebooks.",
    examples("lessons", "lessons --out class", "lessons --out answers --solutions"),
    option("--out", "DIR", "Write the notebooks here. One that was edited or run is kept."),
    flag("--solutions", "Include the exercises' worked solutions."),
)
