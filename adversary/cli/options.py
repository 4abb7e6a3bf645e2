"""Arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

_SEARCH, _INPUT = "Limits", "Graph files"

Strategy = Annotated[str, Argument(metavar="STRATEGY", help="A built-in, a rule file, or file.py:function.")]
Graphs = Annotated[
    list[str],
    Argument(metavar="GRAPHS...", help="CLASS:SIZES as in trees:..8, g6:CODE, a file, or - for standard input."),
]
Json = Annotated[bool, Option("--json", help="Print one JSON object.")]
Model = Annotated[
    bool | None,
    Option(
        "--recolor/--no-recolor",
        help="The model; by default the strategy's own, or else write-once.",
        show_default=False,
    ),
]
Recolor = Annotated[bool, Option("--recolor", help="Allow painting over a color.")]
Colors = Annotated[int, Option(metavar="K", help="The palette is 1..K. Blank is not counted.")]
Save = Annotated[Path | None, Option(metavar="FILE", help="Save the counterexample, for `check` and `show`.")]
Seconds = Annotated[
    float | None, Option(metavar="S", help="Answer `unknown` after this long.", rich_help_panel=_SEARCH)
]
Memory = Annotated[
    str | None,
    Option(metavar="SIZE", help="Memory for the search, as in 2G; by default what is free.", rich_help_panel=_SEARCH),
]
Workers = Annotated[int | None, Option(metavar="N", help="By default one per core.", rich_help_panel=_SEARCH)]
Format = Annotated[
    str | None,
    Option(
        metavar="NAME",
        help="Such as graph6, edges, adjlist, matrix, metis or graphml; by default it is detected.",
        rich_help_panel=_INPUT,
    ),
]
Skip = Annotated[bool, Option("--skip-disconnected", help="Pass over disconnected graphs.", rich_help_panel=_INPUT)]
