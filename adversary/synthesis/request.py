"""What `synthesize`, `bound` and `repair` do alike before and after the search."""

import contextlib
import importlib.util
from collections.abc import Callable, Sequence
from functools import partial
from typing import Annotated, NamedTuple, TypeAlias, cast

import attrs

from adversary.base.options import GRAPHS_HELP, Kind, Option, seeds, whole
from adversary.base.runtime.budget import Budget, parse_seconds
from adversary.base.runtime.resources import worker_count
from adversary.base.verdict import Verdict
from adversary.base.witnesses.certificates import Proof
from adversary.base.wording import ANY_MEMORY, MemoryCount, count
from adversary.checkers.api import check_certificate
from adversary.synthesis.solvers.problem import ENGINES, Problem
from adversary.synthesis.solvers.space import (
    MAX_PALETTE,
    MAX_STATES,
    RESTRICTIONS,
    SHORTEN_SECONDS,
    STATES_TRIED,
    Space,
    restrictions_named,
)
from games.errors import InputError, as_integer, as_list, excerpt
from games.graph import Graph
from games.limits import natural
from games.rules import Decision, Failure, Model, Policy, View, decide
from games.set_kinds import GraphSet
from games.sets import Graphs
from strategies.base import Strategy, model_of
from strategies.catalog import StrategyLike, load_strategy
from strategies.rules import Rules

_CHECKED_AT_ONCE = 50_000  # lemmas
_GREATEST_CAP = 1000
_PALETTE = "The palette is 1..K. Blank is not counted."
_RESTRICT = f"Allow only strategies that keep to this: {', '.join(f'`{name}`' for name in RESTRICTIONS)}."
_SEES = "How far neighbors are counted: one number, or one for blank and each color, as in 1,2,2,0."
CapsLike: TypeAlias = int | str | Sequence[int]


def parse_sees(value: object) -> int | tuple[int, ...]:
    given = [natural(word.strip()) for word in value.split(",")] if isinstance(value, str) else as_list(value)
    caps = tuple(map(as_integer, [value] if given is None else given))
    if not caps or not all(cap is not None and 0 <= cap <= _GREATEST_CAP for cap in caps):
        raise InputError(
            f"sees is {excerpt(value)}; give a whole number from 0 to {_GREATEST_CAP}, or one for blank and for each "
            "color, as in 1,2,2,0."
        )
    whole_caps = cast(tuple[int, ...], caps)
    return whole_caps if len(caps) > 1 else whole_caps[0]


def parse_states(value: object) -> MemoryCount:
    if isinstance(value, str) and value.strip().lower() == ANY_MEMORY:
        return ANY_MEMORY
    states = natural(value.strip()) if isinstance(value, str) else as_integer(value)
    if states is None or not 1 <= states <= MAX_STATES:
        raise InputError(f"memory_states is {excerpt(value)}; give a whole number from 1 to {MAX_STATES}, or `any`.")
    return states


def parse_number_of_states(value: object) -> int:
    if (states := parse_states(value)) == ANY_MEMORY:
        raise InputError(f"only synth and bound take any amount of memory; give a number from 1 to {MAX_STATES}.")
    return states


SetOrClass = Annotated[
    Graphs, Option(Kind.GRAPHS, f"{GRAPHS_HELP} A class without sizes means all sizes.", "GRAPHS...")
]
Sees = Annotated[CapsLike | None, Option(Kind.WHOLES, _SEES, "CAPS", check=parse_sees)]
Seed = Annotated[int, attrs.evolve(seeds("Another seed makes other guesses."), is_recorded=False)]
Colors = Annotated[int, Option(Kind.WHOLE, _PALETTE, "K", check=whole("colors", 0, MAX_PALETTE))]
_STATES = "How many memory states the agent may have; 2 is one bit. By default 1, or those of a given strategy."
MemoryStates = Annotated[
    int | None, Option(Kind.WHOLE_OR_TEXT, _STATES, "S", check=parse_number_of_states, python_type="int")
]
_OR_ANY = f"{_STATES} `any` asks about an agent that remembers its whole play."
MemoryOrAny = Annotated[MemoryCount | None, Option(Kind.WHOLE_OR_TEXT, _OR_ANY, "S|any", check=parse_states)]
Restrict = Annotated[
    Sequence[str],
    Option(Kind.TEXTS, f"{_RESTRICT} May be repeated.", "NAME", check=restrictions_named, python_help=_RESTRICT),
]


class Request(NamedTuple):
    """What the user has asked for, apart from the graphs and the limits."""

    space: Space
    workers: int
    engine: str = "search"
    seed: int = 0
    shorten: float = SHORTEN_SECONDS
    wish: Callable[[View], Decision] | None = None  # the strategy to start from
    proving: bool = True  # whether the engine's attempt at a proof, if it has one, takes part

    def problem(self, graphs: Sequence[Graph]) -> Problem:
        engines = ENGINES[self.engine] if self.proving else ENGINES[self.engine]._replace(proving=False)
        return Problem(graphs, self.space, prefer=self.wish, engines=engines, seed=self.seed)

    def with_palette(self, colors: int) -> "Request":
        """For `bound`, whose one cap is for every color."""
        sees = self.space.sees and self.space.sees[:1] * (colors + 1)
        return self._replace(space=attrs.evolve(self.space, colors=colors, sees=sees))


def make_request(
    *,
    colors: int = 0,
    recolor: bool | None = None,
    memory_states: MemoryCount | None = None,
    restrict: Sequence[str] = (),
    sees: CapsLike | None = None,
    sketch: StrategyLike | None = None,
    start_from: StrategyLike | None = None,
    engine: str = "search",
    seed: int = 0,
    shorten: float = SHORTEN_SECONDS,
    workers: int | None = None,
    **_: object,
) -> Request:
    """From a command's arguments."""
    rules, first = (None if given is None else load_strategy(given) for given in (sketch, start_from))
    if rules is not None and not isinstance(rules, Rules):
        raise InputError("a sketch is a rule file; write its fixed moves as rules.")
    if rules is not None and rules.colors > colors:
        raise InputError(f"the sketch has {count(rules.colors, 'color')}, more than the palette; raise --colors.")
    if first is not None and engine == "cpsat":
        raise InputError("CP-SAT cannot start from a strategy; leave out --engine or --from.")
    if engine == "cpsat" and importlib.util.find_spec("ortools") is None:
        raise InputError(
            "the engine cpsat needs the package ortools, which is missing. Leave out --engine, or run "
            "`pip install ortools`; it is built only for some platforms and versions of Python."
        )
    own = max(model_of(given).memory for given in (rules, first))
    asked = own if memory_states is None else parse_states(memory_states)
    states = min(max(own, STATES_TRIED), MAX_STATES) if asked == ANY_MEMORY else asked
    if rules is not None and rules.memory > states:
        raise InputError(f"the sketch has {rules.memory} memory states, more than allowed; raise --memory-states.")
    model = model_for(rules or first, recolor, states)
    caps = None if sees is None else _caps_for(colors, parse_sees(sees))
    space = Space(colors, model, restrictions_named(restrict), rules, caps, any_memory=asked == ANY_MEMORY)
    if space.any_memory and (space.is_restricted or engine == "cpsat"):
        raise InputError(
            "`--memory-states any` asks about all strategies, so it takes no --restrict, --sees, --sketch or "
            "`--engine cpsat`. Leave that out, or give a number of states."
        )
    wish = partial(advice, first, model) if first else None
    return Request(space, worker_count(workers), engine, seed, parse_seconds(shorten) or 0, wish)


def model_for(strategy: Strategy | None, recolor: bool | None, states: int) -> Model:
    if states > MAX_STATES:
        raise InputError(f"synthesis takes at most {MAX_STATES} memory states, not {states}; give --memory-states.")
    return attrs.evolve(model_of(strategy, recolor), memory=states)


def advice(strategy: Policy, model: Model, view: View) -> Decision:
    """A strategy to start from is only advice, so it need not know every view."""
    with contextlib.suppress(InputError):
        return decide(strategy, view, model)
    return Failure.UNDEFINED


def _caps_for(colors: int, sees: int | tuple[int, ...]) -> tuple[int, ...]:
    if isinstance(sees, int):
        return (sees,) * (colors + 1)
    if len(sees) != colors + 1:
        raise InputError(
            f"sees has {count(len(sees), 'number')}; give one, or {colors + 1}: for blank and for each of the colors."
        )
    return sees


def listed(chosen: GraphSet, budget: Budget) -> list[Graph]:
    members = []
    for graph in chosen.members(budget.check):
        budget.check()
        budget.claim(200 * graph.size + 40 * graph.edge_count)
        members.append(graph)
    return sorted(members, key=lambda graph: graph.size)


def confirm(proof: Proof, budget: Budget) -> bool:
    """Check a proof, unless that would take about as long as the search did. Says whether it was checked.

    A verdict is set only after this, since a limit may end the check.
    """
    if proof.lemmas > _CHECKED_AT_ONCE and not proof.any_memory:
        return False
    result = check_certificate("proof", bytes(proof), budget)
    if result.verdict is not Verdict.VALID:
        raise AssertionError(f"the checker rejects the solver's proof ({result.message}); please report this")
    return True


def describe(space: Space) -> str:
    """For the comment of a rule file. If any number of states will do, only the file's own `memory` line tells."""
    return f"{count(space.colors, 'color')} ({Model(space.model.recolor) if space.any_memory else space.model})"
