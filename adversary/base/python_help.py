"""What Python's `help` shows of a public function: a short signature, and an entry for each parameter."""

import inspect
import textwrap
from collections.abc import Callable, Iterable

_WIDTH = 100


def shorten_signature(function: Callable[..., object]) -> None:
    """Leaves the parameters' annotations out of `inspect.signature`. The source and `__annotations__` keep them."""
    signature = inspect.signature(function)
    bare = [parameter.replace(annotation=parameter.empty) for parameter in signature.parameters.values()]
    function.__signature__ = signature.replace(parameters=bare)  # type: ignore[attr-defined]


def explain_parameters(function: Callable[..., object], entries: Iterable[str]) -> None:
    """Ends the docstring with a section `Args:` of these entries, each of the form `name (type): text`."""
    wrapper = textwrap.TextWrapper(_WIDTH, initial_indent=" " * 4, subsequent_indent=" " * 8, break_on_hyphens=False)
    function.__doc__ = "\n".join([inspect.getdoc(function) or "", "", "Args:", *map(wrapper.fill, entries)])
