"""What all results have in common."""

import warnings
from typing import Any

import attrs

from adversary.base.escaping import markup
from adversary.base.verdict import Verdict
from games.rules import Model


class Result:
    """Frozen data. `str` gives the text that the command line prints, and `to_json` its `--json` object."""

    __slots__ = ()

    def to_json(self) -> dict[str, Any]:
        """The fields as plain data; those that begin with an underscore are left out, as is one memory state."""
        fields: Any = attrs.fields(type(self))  # type: ignore[arg-type]
        plain = {field.name: _plain(getattr(self, field.name)) for field in fields if field.name[0] != "_"}
        return {key: value for key, value in plain.items() if (key, value) != ("memory_states", 1)}

    def __bool__(self) -> bool:
        """Always true, like any object. But `assert verify(...)` must not pass in silence on a refuted strategy."""
        if (verdict := getattr(self, "verdict", None)) is not None and verdict.exit_code:
            warnings.warn(
                f"this result counts as true, as every result does, but its verdict is '{verdict}'. "
                'Test its .verdict instead, as in `result.verdict == "holds"`.',
                stacklevel=2,
            )
        return True

    def _repr_html_(self) -> str:
        return notebook_html(self, getattr(self, "counterexample", None))


@attrs.frozen(kw_only=True)
class Judgment(Result):
    """What is found of one strategy."""

    verdict: Verdict
    strategy: str
    recolor: bool
    memory_states: int = 1
    on: str  # the graphs or the class, as they were named

    @property
    def _subject(self) -> str:
        return f"{self.strategy} ({Model(self.recolor, self.memory_states)})"


def notebook_html(result: object, play: Any) -> str:
    return f"<div>{play._picture() if play else ''}<pre>{markup(result)}</pre></div>"


def _plain(value: Any) -> Any:
    if hasattr(value, "to_json"):
        return value.to_json()
    if isinstance(value, tuple | list):
        return [_plain(item) for item in value]
    if isinstance(value, dict):
        return {str(key): _plain(item) for key, item in value.items()}
    return value if value is None or isinstance(value, int | float) else str(value)
