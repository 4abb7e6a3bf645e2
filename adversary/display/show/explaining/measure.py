"""The measure of a certificate, stated."""

from typing import Any

from adversary.base.runtime.budget import Budget
from adversary.base.wording import count
from adversary.checkers import container
from adversary.checkers.saved_theorem import Accepted
from adversary.checkers.theorem.counting import Counting
from adversary.display.show.explaining.phrases import color_word

_MOST_SHOWN, _MINUS = 12, "\N{MINUS SIGN}"


def measure_of(accepted: Accepted, data: bytes) -> tuple[str, list[str]]:
    """How it is defined, and its sums."""
    with container.opened(data, Budget().spend) as (_, lines):
        declared = {line[1]: line[2] for line in lines if line[0] == "weights"}
    used = {rank for levels in accepted.closed.positions.values() for rank, _ in levels}
    sums = sorted(
        {_sum(accepted, weights) for rank, weights in declared.items() if rank in used and any(weights)}, key=len
    )
    text = "It gives each position a rank. A move, with the stays before it, is a first visit, or lowers the rank, "
    if not sums:
        return text + "or a further number that depends on the position alone.", []
    text += (
        f"or keeps it and lowers a sum, to which the position adds a constant. The rank says which sum; on a tie, a "
        f"finer rank decides in the same way. No graph allows that for ever. There {'is' if len(sums) == 1 else 'are'} "
        f"{count(len(sums), 'such sum')}, in which #c is the number of "
        f"{'visited ' * isinstance(accepted.closed, Counting)}vertices with the color c:"
    )
    return text, sums[:_MOST_SHOWN] + [f"and {len(sums) - _MOST_SHOWN} more"] * (len(sums) > _MOST_SHOWN)


def _sum(accepted: Accepted, weights: list[Any]) -> str:
    closed, rules = accepted.closed, accepted.rules
    names = [f"#{rules.color_name(color)}" for color in range(rules.colors + 1)]
    if isinstance(closed, Counting):
        names += [f"#({color_word(rules, new)} after {color_word(rules, old)})" for old, new in closed.splits]
    depth = "0" if isinstance(closed, Counting) else "(the agent's depth in the graph's derivation)"
    terms = [
        f"{'+' if weight > 0 else _MINUS} {f'{abs(weight)} ' * (abs(weight) > 1)}{name}"
        for weight, name in zip(weights, [*names, depth], strict=True)
        if weight
    ]
    return " ".join(terms).removeprefix("+ ")
