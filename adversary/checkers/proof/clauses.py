"""Checking a proof that no strategy wins. Every clause is derived anew from the rules of the game."""

import contextlib
import itertools
from array import array
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from adversary.checkers.proof.propagation import first_unproved
from adversary.checkers.rejection import RejectedError, numbers, require
from games.graph import Graph
from games.graph6 import decoded_bytes
from games.rules import BLANK, LegalMove, Model, State, View, judge_stop, legal_moves, opening, successors, view_in

RESTRICTIONS = {"always-paint", "no-erasing", "presence-only", "blank-first"}
STOP = LegalMove(-1, -1)
Slot = tuple[View, LegalMove | None]  # a decision of the strategy, and what the sketch fixes it to


class Claim:
    """The header: no strategy of this palette, model, restrictions, caps and sketch wins on all of these graphs."""

    def __init__(self, header: dict[str, Any], spend: Callable[[int], None]) -> None:
        self.spend = spend  # told of all work that a short line can cause, with the bytes that it keeps
        (states,) = numbers([header["memory_states"]], 1, 64) if header["version"] > 2 else (1,)
        (self.colors,), self.model = numbers([header["colors"]], 0, 60), Model(header["recolor"], states)
        self.graphs = {code: self.graph(code) for code in header["graphs"]}
        self.restrictions = set(header["restrictions"])
        require(type(self.model.recolor) is bool and self.restrictions <= RESTRICTIONS, "the model is unknown")
        self.sees = numbers(header["sees"], 0, 2**31) if header["version"] > 1 and header["sees"] is not None else None
        require(self.sees is None or len(self.sees) == self.colors + 1, "the caps do not fit the palette")
        self.sketch = {self.view(*view): answer for *view, answer in header["sketch"]}
        self.order = [self.slot(self.view(*view)) for view in header["order"]]
        tops = [max((view.color, *view.neighbors)) for view, _ in self.order]
        require(tops == sorted(tops) and len(set(self.order)) == len(tops), "the order of views is not allowed")
        require(not (self.order and self.sketch), "a sketch rules out the symmetry of colors and states")
        require(not (self.order and self.sees and len(set(self.sees[1:])) > 1), "unequal caps rule out that symmetry")

    def graph(self, code: str) -> Graph:
        self.spend(decoded_bytes(code))
        return Graph.parse(code).playable()

    def view(self, color: int, around: list[int], memory: int = 0) -> View:
        return View(numbers([color], 0, self.colors)[0], numbers(around, 0, self.colors), self.memory(memory))

    def memory(self, state: int) -> int:
        return numbers([state], 0, self.model.memory - 1)[0]

    def slot(self, view: View) -> Slot:
        self.spend(0)
        answer = self.sketch.get(view)
        if isinstance(answer, list):
            fixed = LegalMove(*numbers(answer, -1, 64))
            require(fixed in [STOP, *legal_moves(view, self.colors, self.model)], "the sketch is illegal")
            return view, fixed
        if answer is not None:  # it paints a color, perhaps changes its memory state, and stays
            paint, memory = (answer["paint"], answer["memory"]) if isinstance(answer, dict) else (answer, view.memory)
            before, view = view, self.view(paint, list(view.neighbors), memory)
            require(view not in self.sketch and self.model.allows(before.color, paint), "the sketch is illegal")
        if self.sees:  # keep the lesser count of each color
            seen = Counter(view.neighbors) & Counter(dict(enumerate(self.sees)))
            view = View(view.color, seen.elements(), view.memory)
        if "presence-only" in self.restrictions:
            view = View(view.color, set(view.neighbors), view.memory)
        return view, None

    def choices(self, slot: Slot) -> list[LegalMove]:
        view, fixed = slot
        moves = legal_moves(view, self.colors, self.model)
        if "always-paint" in self.restrictions or (view.color and "no-erasing" in self.restrictions):
            moves = [move for move in moves if move.paint != BLANK]
        if view.color and BLANK in view.neighbors and "blank-first" in self.restrictions:
            return [fixed] if fixed else [move for move in moves if move.to == BLANK]
        return [fixed] if fixed else [STOP, *moves]

    def covers(self, branches: list[list[tuple[Slot, LegalMove]]]) -> bool:
        """Whether every strategy makes all the assumptions of some branch."""
        self.spend(0)
        if not branches or [] in branches:
            return bool(branches)
        slot = branches[0][0][0]
        return all(
            self.covers([branch[1:] for branch in branches if branch[0] == (slot, move)]) for move in self.choices(slot)
        )


class Branch:
    """One branch of the proof. Each method named step_* checks a step, and returns its clause."""

    def __init__(self, claim: Claim, assumed: list[Any]) -> None:
        self.claim, self.variables = claim, 0
        self.assumed = [(claim.slot(claim.view(*view)), LegalMove(*move)) for *view, move in assumed]
        self.states: dict[int, tuple[str, int, State]] = {}  # graph, start, state
        self.choices: dict[int, tuple[Slot, LegalMove]] = {}
        self.declared: dict[Slot, range] = {}
        self.choices_at: dict[int, range] = {}  # by state
        self.moves: set[tuple[int, int, int]] = set()
        self.automorphisms: set[tuple[Any, ...]] = set()
        self.clauses = array("i"), array("I", [0]), array("q"), array("b")
        self.lines = array("q")

    def add(self, clause: list[int], life: int, line: int, lemma: bool = False) -> None:
        self.claim.spend(50 + 32 * len(clause))
        literals, start, expiry, is_lemma = self.clauses
        require(0 not in clause and max(map(abs, clause), default=0) <= self.variables, "no such variable")
        literals.extend(dict.fromkeys(clause))
        start.append(len(literals))
        expiry.append(len(expiry) + life if life else 2**62)
        is_lemma.append(lemma)
        self.lines.append(line)

    def declare_view(self, view: list[Any], line: int) -> None:
        slot = self.claim.slot(self.claim.view(*view))
        require(slot not in self.declared, "the view is declared twice")
        moves = self.claim.choices(slot)
        fresh = self.declared[slot] = range(self.variables + 1, self.variables + 1 + len(moves))
        self.variables += len(moves)
        self.choices.update(zip(fresh, ((slot, move) for move in moves), strict=True))
        self.add(list(fresh), 0, line)
        for a, b in itertools.combinations(fresh, 2):
            self.add([-a, -b], 0, line)

    def declare_state(
        self, code: str, start: int, position: int, coloring: list[int], visited: list[int], memory: int = 0
    ) -> None:
        require(len(coloring) == self.claim.graphs[code].size, "the coloring does not fit the graph")
        numbers([start, position, *visited], 0, len(coloring) - 1)
        self.variables += 1
        state = State(
            tuple(numbers(coloring, 0, self.claim.colors)), position, frozenset(visited), self.claim.memory(memory)
        )
        self.states[self.variables] = code, start, state

    def image(self, s: int, mapping: list[int]) -> tuple[str, int, State]:
        """A state under an automorphism that takes vertex v to mapping[v]."""
        code, start, (coloring, position, visited, memory) = self.states[s]
        if (code, *mapping) not in self.automorphisms:
            graph = self.claim.graphs[code]
            require(sorted(numbers(mapping, 0, graph.size)) == list(range(graph.size)), "no permutation")
            images = {frozenset((mapping[a], mapping[b])) for a, b in graph.edges()}
            require(images == set(map(frozenset, graph.edges())), "no automorphism")
            self.automorphisms.add((code, *mapping))
        if mapping == sorted(mapping):
            return self.states[s]
        moved = tuple(color for _, color in sorted(zip(mapping, coloring, strict=True)))
        return code, mapping[start], State(moved, mapping[position], frozenset(mapping[v] for v in visited), memory)

    def move_at(self, s: int, x: int) -> LegalMove:
        (code, _, state), (_, move) = self.states[s], self.choices[x]
        if s not in self.choices_at:
            self.choices_at[s] = self.declared.get(self.claim.slot(view_in(self.claim.graphs[code], state)), range(0))
        require(x in self.choices_at[s], "the choice belongs to another view")
        return move

    def step_start(self, s: int) -> list[int]:
        code, start, state = self.states[s]
        require(state == opening(self.claim.graphs[code], start), "the state is no start")
        return [s]

    def step_stop(self, s: int, x: int) -> list[int]:
        code, start, state = self.states[s]
        lost = judge_stop(self.claim.graphs[code], start, state.position, len(state.visited))
        require(self.move_at(s, x) == STOP and lost, "the stop is not a losing one")
        return [-s, -x]

    def step_move(self, s: int, x: int, t: int, mapping: list[int]) -> list[int]:
        (code, start, state), move = self.states[s], self.move_at(s, x)
        image = self.image(t, mapping)
        for after in successors(self.claim.graphs[code], state, move):
            self.claim.spend(0)
            if (code, start, after) == image:
                self.moves.add((s, x, t))
                return [-s, -x, t]
        raise RejectedError("the move does not lead to that state")

    def step_clash(self, s: int, t: int, mapping: list[int]) -> list[int]:
        (code, start, state), (other_code, other_start, other) = self.states[s], self.image(t, mapping)
        require(code == other_code and state.place == other.place and start != other_start, "the states do not clash")
        return [-s, -t]

    def step_loop(self, states: list[int], choices: list[int]) -> list[int]:
        links = zip(states, choices, [*states[1:], states[0]], strict=True)
        require(self.moves.issuperset(links), "the loop uses a move that was not shown")
        return [-states[0], *(-x for x in choices)]

    def step_assume(self, x: int) -> list[int]:
        require(self.choices[x] in self.assumed, "the branch does not assume this")
        return [x]

    def step_symmetry(self, x: int) -> list[int]:
        slot, (paint, _, _) = self.choices[x]
        require(paint - 1 > max((slot[0].color, *slot[0].neighbors)), "the view already shows these colors")
        earlier = self.claim.order[: self.claim.order.index(slot)]
        return [-x, *(y for other in earlier for y in self.declared[other] if self.choices[y][1].paint == paint - 1)]

    def step_memory(self, x: int) -> list[int]:
        slot, (_, _, memory) = self.choices[x]
        earlier = self.claim.order[: self.claim.order.index(slot)]
        require(all(memory - 1 > view.memory for view, _ in (*earlier, slot)), "a view already has these states")
        return [-x, *(y for other in earlier for y in self.declared[other] if self.choices[y][1].memory == memory - 1)]


@contextlib.contextmanager
def _faults_at(line: Callable[[], int]) -> Iterator[None]:
    try:
        yield
    except RejectedError as error:
        raise RejectedError(f"line {line()}: {error}") from None
    except (ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError):
        raise RejectedError(f"line {line()}: the step is malformed, or names something undeclared") from None


def _branches(claim: Claim, steps: Iterator[Any]) -> Iterator[Branch]:
    """Each with all checked but its lemmas. They end without an error only if they cover all strategies."""
    line, branch, closed = 1, None, []
    with _faults_at(lambda: line):
        for line, (kind, *rest) in enumerate(steps, 2):
            require((branch is None) == (kind == "case"), "a branch must end with `qed` before the next begins")
            if branch is None:
                branch = Branch(claim, *rest)
            elif kind == "lemma":
                branch.add(rest[1:], rest[0], line, lemma=True)
            elif kind == "view":
                branch.declare_view(rest, line)
            elif kind == "state":
                branch.declare_state(*rest)
            elif kind != "qed":
                branch.add(getattr(branch, "step_" + kind)(*rest[1:]), rest[0], line)
            else:
                branch.add([], 0, line, lemma=True)
                closed.append(branch.assumed)
                yield branch
                branch = None
        require(branch is None, "the proof is cut short")
        require(claim.covers(closed), "a branch is missing")


def check_proof(
    header: dict[str, Any],
    steps: Iterator[Any],
    spend: Callable[[int], None],
    tick: Callable[[float], None],
    each: Callable[[Callable[[Branch], int], Iterator[Branch]], Iterable[int]],
) -> Claim:
    """The claim, if the steps prove it. `each` is like `map`, and may use threads."""

    def false_line(branch: Branch) -> int:
        return branch.lines[at] if (at := first_unproved(branch.clauses, branch.variables, tick)) >= 0 else 0

    with _faults_at(lambda: 1):
        claim = Claim(header, spend)
    for line in each(false_line, _branches(claim, steps)):
        require(not line, f"line {line}: the lemma does not follow by unit propagation")
    return claim
