"""A caller can mend these errors. Each message is one line."""

from importlib.util import find_spec


class InputError(ValueError):
    """An argument cannot be used. The message names it and says what it takes."""


class LimitError(InputError):
    """A call lies past a stated limit. The message names the limit and an alternative."""


class NoTheoryError(LimitError):
    """No result holds at one point. In a sweep, that point alone is left without a value."""


class ConvergenceError(InputError):
    """A solver found no solution at these parameters."""


class MissingExtraError(InputError):
    """An optional dependency is not installed."""


class ValidityWarning(UserWarning):
    """A number should not be trusted. The result's `warnings` say why."""


def require(module: str, extra: str, purpose: str) -> None:
    """Refuse `purpose` unless the optional `module` is installed."""
    if find_spec(module) is None:
        raise MissingExtraError(
            f'{purpose} needs {module}: in the mganalytic checkout, run pip install ".[{extra}]"'
        )
