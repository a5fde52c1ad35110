"""Flags that several commands share, declared once and handed to a command as one parameter."""

import functools
import inspect
from collections.abc import Callable, Mapping
from typing import Annotated, Any

import typer

Command = Callable[..., None]


def flag_group(
    parameter: str, flags: Mapping[str, tuple[Any, str]], gather: Callable[..., Any], *, first: bool = False
) -> Callable[[Command], Command]:
    """A decorator that puts `flags`, each a type and its help, in place of a command's `parameter`.

    The parameter gets what `gather` makes of their values. A flag that the command already has is handed to both.
    The help lists them after the command's own, or else `first`.
    """

    def decorate(command: Command) -> Command:
        own = dict(inspect.signature(command, eval_str=True).parameters)
        del own[parameter]
        added = [
            inspect.Parameter(
                name,
                inspect.Parameter.KEYWORD_ONLY,
                default=None,
                annotation=Annotated[kind | None, typer.Option(help=text)],
            )
            for name, (kind, text) in flags.items()
            if name not in own
        ]

        @functools.wraps(command)
        def run(**given: Any) -> None:
            gathered = gather(**{name: given[name] for name in flags})
            command(**{name: given[name] for name in own}, **{parameter: gathered})

        kept = [each.replace(kind=inspect.Parameter.KEYWORD_ONLY) for each in own.values()]
        parameters = added + kept if first else kept + added
        run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        run.__annotations__ = {each.name: each.annotation for each in parameters}
        return run

    return decorate
