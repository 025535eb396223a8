"""`--help` lists commands and options in groups, by what they are used for."""

import click

# A command or an option that is not named here belongs to the group that lists none.
_COMMANDS = {
    "The paper": ["equation", "table", "figure", "reproduce"],
    "The theory": [],
    "Games": ["simulate", "check", "trajectory"],
    "Teaching": ["lessons", "explore"],
}
_OPTIONS = {
    "Options": [],
    "Sampling": ["samples", "seed", "workers", "scheduler"],
    "Other games than the paper's": ["s", "payoff", "history", "bias"],
    "With --format latex": ["bare", "width", "label"],
}


def _write_groups(
    formatter: click.HelpFormatter, groups: dict[str, list[str]], rows: dict[str, tuple[str, str]]
) -> None:
    named = {name for names in groups.values() for name in names}
    width = max(len(left) for left, _ in rows.values())
    for title, names in groups.items():
        members = [x for x in names if x in rows] if names else [x for x in rows if x not in named]
        if members:
            with formatter.section(title):
                formatter.write_dl([(rows[x][0].ljust(width), rows[x][1]) for x in members])


class Command(click.Command):
    """A command's help gives its common options first."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """Write the options in their groups."""
        options = (x for x in self.get_params(ctx) if isinstance(x, click.Option))
        rows = {str(x.name): row for x in options if (row := x.get_help_record(ctx))}
        _write_groups(formatter, _OPTIONS, rows)


class CommandGroup(click.Group):
    """The program's help groups its commands, and gives each summary in full."""

    command_class = Command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """Write the commands in their groups."""
        rows = {name: (name, command.help or "") for name, command in self.commands.items()}
        _write_groups(formatter, _COMMANDS, rows)
