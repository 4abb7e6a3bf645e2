"""From a solution to a rule file that has been verified, and tried on larger graphs."""

import contextlib
from collections.abc import Iterable, Iterator, Sequence

import attrs

from adversary.base.result import Result
from adversary.base.runtime.budget import LIMITS, Budget
from adversary.base.wording import count
from adversary.engines.listing import settle
from adversary.engines.oracle import Oracle
from adversary.engines.question import Question, Tally
from adversary.synthesis.drafts.edits import Draft
from adversary.synthesis.drafts.simplifying import plainer
from adversary.synthesis.solvers.problem import Problem
from adversary.synthesis.solvers.rule_lines import Find, Line
from adversary.synthesis.solvers.space import MAX_STATES, Space
from games.graph import Graph
from games.set_kinds import ClassRange, GraphSet
from strategies.base import Strategy
from strategies.rule_file import is_color_name, is_state_name, parse_rules, usable_names
from strategies.rules import Rule, Rules

_NEXT_SIZES, _SECONDS_BEYOND = 3, 3.0
_LEAST_EFFORT, _SHORTENINGS = 0.1, 3  # seconds; tries, each with one more graph that spoiled the last


@attrs.frozen
class Beyond(Result):
    """How a strategy did on its classes: it wins on every member from `held_from` to `held_up_to` vertices."""

    held_up_to: int
    fails_at: int | None  # None if it won all that there was time for
    held_from: int = 1

    @property
    def merit(self) -> tuple[bool, int, int]:
        """Greater for the strategy that is nearer to winning on the whole class."""
        return self.fails_at is None, self.held_up_to, self.fails_at or 0

    def __str__(self) -> str:
        end = f"fails on {self.fails_at}" if self.fails_at else "was not tried further"
        if self.held_from > self.held_up_to:
            return f"On its class it {end}{' vertices' * bool(self.fails_at)}."
        if self.held_from == 1:
            return f"On its class it holds up to {count(self.held_up_to, 'vertex')}, and {end}."
        sizes = f"{self.held_from} to " * (self.held_from < self.held_up_to) + count(self.held_up_to, "vertex")
        return f"On its class it holds on {sizes}, and {end}. Nothing is claimed for smaller sizes."


def finished_rules(find: Find, problem: Problem, seconds: float, comment: str, workers: int, budget: Budget) -> Rules:
    """A short rule file that has won on every graph of the problem."""
    space, lines = (
        problem.space.with_states(max(problem.space.model.memory, find.space.model.memory)),
        find.lines(budget),
    )
    problem = attrs.evolve(problem, space=space)
    # The search's own rules are untidy until they are shortened.
    if find.listed is not None and seconds < _LEAST_EFFORT:
        lines = find._replace(listed=None).lines(budget)
    elif seconds and space.model.memory <= MAX_STATES:
        from adversary.synthesis.solvers.local_search.pool import pool_of
        from adversary.synthesis.solvers.local_search.shortening import shortened

        pool = pool_of(problem.graphs)
        for _ in range(_SHORTENINGS):
            short = rule_file(
                with_sketch(shortened(lines, space, pool, seconds, budget), space), space, space.sketch, comment
            )
            if (loser := played(short, problem.graphs, workers, budget).loser) is None:
                return _plainest(short, problem, seconds, workers, budget)
            if loser in pool.graphs:
                break
            pool.add([loser])
    return verified(rule_file(with_sketch(lines, space), space, space.sketch, comment), problem, workers, budget)


def _plainest(strategy: Rules, problem: Problem, seconds: float, workers: int, budget: Budget) -> Rules:
    def offer(draft: Draft) -> Graph | bool:
        nonlocal strategy
        other = rule_file(draft, problem.space, None, strategy.comment)
        if loser := played(other, problem.graphs, workers, budget).loser:
            return loser
        strategy = other
        return True

    with contextlib.suppress(*LIMITS):  # the rules so far have been verified
        plainer(strategy.rules, problem.graphs, problem.space, seconds, offer, budget)
    return strategy


def with_sketch(lines: Sequence[Line], space: Space) -> list[Rule]:
    return [
        *(space.sketch.rules if isinstance(space.sketch, Rules) else ()),
        *(line.obeying(space).as_rule() for line in lines),
    ]


def rule_file(rules: Sequence[Rule], space: Space, like: Strategy | None, comment: str) -> Rules:
    """As it reads back from its own text. It takes the names of colors and states from `like`."""
    names, states = (like.color_names, like.memory_names) if like else ((), ())
    rules, memory = _without_idle_states(rules) if space.any_memory else (rules, space.model.memory)
    written = Rules(
        rules,
        colors=space.colors,
        recolor=space.model.recolor,
        color_names=usable_names(names, space.colors, is_color_name),
        memory=memory,
        memory_names=usable_names(states, memory, is_state_name),
        comment=comment,
    )
    strategy = parse_rules(str(written))
    strategy.name, strategy.comment = "synthesized", comment
    return strategy


def _without_idle_states(rules: Sequence[Rule]) -> tuple[list[Rule], int]:
    """Only the states that some rule enters remain, numbered anew. Also returns how many they are."""
    entered = [0]
    for state in entered:
        onward = dict.fromkeys(rule.next_state for rule in rules if rule.state in (None, state))
        entered += [other for other in onward if other is not None and other not in entered]
    numbers: dict[int | None, int | None] = {None: None}
    numbers |= {state: number if len(entered) > 1 else None for number, state in enumerate(sorted(entered))}
    used = (rule for rule in rules if rule.state in numbers)
    return [attrs.evolve(r, state=numbers[r.state], next_state=numbers[r.next_state]) for r in used], len(entered)


def verified(strategy: Rules, problem: Problem, workers: int, budget: Budget) -> Rules:
    """The rule file, after it has won on every graph of the problem."""
    if loser := played(strategy, problem.graphs, workers, budget).loser:
        raise AssertionError(f"a synthesized strategy loses on {loser.graph6}; please report this")
    return strategy


def played(strategy: Strategy, graphs: Iterable[Graph], workers: int, budget: Budget) -> Tally:
    tally = Tally()
    with budget.part() as part:
        settle(Question(Oracle(strategy, None, part), workers=workers, shorten=False), graphs, tally, part)
    return tally


def try_beyond(
    strategy: Strategy, chosen: GraphSet, won: Sequence[Graph], workers: int, budget: Budget
) -> Beyond | None:
    """Try the next sizes that have members. `won` are the graphs of the set."""
    if not (classes := chosen.classes):
        return None
    top = min(source.high for source in classes)
    first = min(max(source.low for source in classes), top + 1)
    held = max((graph.size for graph in won if first <= graph.size <= top), default=first - 1)
    sizes, left = {graph.size for graph in won}, _NEXT_SIZES
    with contextlib.suppress(*LIMITS), budget.part(_SECONDS_BEYOND) as part:
        for n in range(top + 1, top + 1 + 2 * _NEXT_SIZES):
            if not left or not all(source.graph_class.can_list(n) for source in classes):
                break
            tally = played(strategy, _left_out(classes, n, part), workers, part)
            if tally.loser:
                return Beyond(held, n, first)
            if tally.cases or n in sizes:
                held, left = n, left - 1
    return Beyond(held, None, first)


def _left_out(classes: Sequence[ClassRange], n: int, budget: Budget) -> Iterator[Graph]:
    """The members of this size that the classes' own ranges leave out."""
    for source in classes:
        if not source.low <= n <= source.high:
            yield from source.at(n).members(budget.check)
