"""The command that hands out the lessons."""

from mganalytic.cli.commands.shared import command, examples, flag, option

command(
    "lessons",
    "The lessons as Jupyter notebooks; without --out, their list.",
    examples("lessons", "lessons --out class", "lessons --out answers --solutions"),
    option("--out", "DIR", "Write the notebooks here. Any that was edited or run is kept."),
    flag("--solutions", "Include the exercises' worked solutions."),
)
