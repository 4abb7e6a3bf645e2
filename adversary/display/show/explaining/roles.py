"""What the rules do with each color. It is read off a certificate's views, which include all that arise."""

import collections
from collections.abc import Iterator
from typing import NamedTuple

import networkx as nx

from adversary.base.witnesses.narration import action_text
from adversary.checkers.saved_theorem import Accepted
from adversary.display.show.explaining.phrases import color_word, color_words, joined, rule_numbers
from games.rules import BLANK, STAY, Action, Move, View


class Firing(NamedTuple):
    """A rule on a vertex of one color, in one memory state."""

    rule: int
    own: int
    memory: int
    action: Action
    views: list[View]

    @property
    def paint(self) -> int:
        return self.action.paint if isinstance(self.action, Move) else self.own

    @property
    def target(self) -> int | None:
        return self.action.to if isinstance(self.action, Move) and self.action.to is not STAY else None


class Roles:
    def __init__(self, accepted: Accepted) -> None:
        self._rules = rules = accepted.rules
        views = collections.defaultdict(list)
        for view in sorted(accepted.closed.statement.views):
            if (rule := rules.first_match(view)) is not None:
                views[view.color, view.memory, rule].append(view)
        self.firings = [
            Firing(rule, own, memory, rules(found[0]), found) for (own, memory, rule), found in sorted(views.items())
        ]
        self._changes = nx.DiGraph((f.own, f.paint) for f in self.firings if f.own != f.paint)

    @property
    def colors(self) -> list[int]:
        """Those that can be on a vertex."""
        return sorted({BLANK, *(firing.paint for firing in self.firings)})

    def summary(self, color: int) -> Iterator[str]:
        """Where it comes from, what it turns into, and who looks for it."""
        rules = self._rules
        sources = [f for f in self.firings if f.paint == color != f.own]
        changes = [f for f in self.firings if f.own == color != f.paint]
        if color == BLANK and not sources:
            yield "Every vertex begins blank, and no painted one is erased."
        elif color == BLANK:
            yield f"Every vertex begins blank, and {self._each(sources, 'own')} can be erased."
        else:
            yield f"It is painted over {self._each(sources, 'own')}."
        yield f"It changes only into {self._each(changes, 'paint')}." if changes else "It never changes."
        if comers := [f for f in self.firings if f.target == color]:
            left = color_words(rules, {f.paint for f in comers})
            yield f"The agent goes to it by {rule_numbers({f.rule for f in comers})}, and leaves {left} behind."
        else:
            yield "The agent never goes to it."
        if stops := {f.rule for f in self.firings if f.own == color and not isinstance(f.action, Move)}:
            yield f"The agent can stop on it, by {rule_numbers(stops)}."

    def _each(self, firings: list[Firing], side: str) -> str:
        colors = sorted({getattr(firing, side) for firing in firings})
        by_color = {color: {f.rule for f in firings if getattr(f, side) == color} for color in colors}
        return joined([f"{color_word(self._rules, c)} ({rule_numbers(found)})" for c, found in by_color.items()], "or")

    def rows(self, color: int) -> list[list[str]]:
        """The views that can occur on it, by the rule that answers them."""
        rules, rows = self._rules, []
        for firing in (firing for firing in self.firings if firing.own == color):
            around = [set(view.neighbors) for view in firing.views]
            always, ever = set.intersection(*around), set.union(*around)
            cells = [
                ", ".join(map(rules.color_name, sorted(colors))) or "\N{EN DASH}" for colors in (always, ever - always)
            ]
            state = f" in state {rules.memory_name(firing.memory)}" * (rules.memory > 1)
            rows.append([f"{firing.rule + 1}{state}", *cells, action_text(rules, firing.views[0], firing.action)])
        return rows

    def idle_rules(self) -> str:
        if idle := set(range(len(self._rules.rules))) - {firing.rule for firing in self.firings}:
            return f"On this class, {rule_numbers(idle)} never fire{'s' * (len(idle) == 1)}, and can be left out."
        return "As far as the certificate shows, every rule can fire."

    def _is_for_good(self, firing: Firing) -> bool:
        return firing.own != firing.paint and not nx.has_path(self._changes, firing.paint, firing.own)

    def progress(self) -> tuple[list[str], bool]:
        """What can happen only finitely often; and whether that is all that can happen."""
        moves = [firing for firing in self.firings if isinstance(firing.action, Move)]
        # If the agent leaves no vertex blank, a blank neighbor has not been visited.
        leaves_blank = any(firing.paint == BLANK and firing.target is not None for firing in moves)
        exploring = [firing for firing in moves if firing.target == BLANK and not leaves_blank]
        lasting = [firing for firing in moves if self._is_for_good(firing) and firing not in exploring]
        lines = []
        if exploring:
            lines.append(
                "The agent leaves no vertex blank. So a move to blank, by "
                f"{rule_numbers({f.rule for f in exploring})}, is a first visit, and each vertex has only one."
            )
        for own, paint in sorted({(firing.own, firing.paint) for firing in lasting}):
            old, new = color_word(self._rules, own), color_word(self._rules, paint)
            found = rule_numbers({firing.rule for firing in lasting if (firing.own, firing.paint) == (own, paint)})
            lines.append(
                f"A vertex that goes from {old} to {new}, by {found}, never gets {old} back. "
                "So that happens at most once to each."
            )
        if rest := {firing.rule for firing in moves if firing not in exploring and firing not in lasting}:
            lines.append(
                f"That leaves the other moves of {rule_numbers(rest)}. For those, the certificate has a measure."
            )
        return lines, not rest
