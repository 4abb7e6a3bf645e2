"""From a refuted solver to one branch of a proof."""

import bz2
import json
from collections.abc import Sequence
from typing import Any

from adversary.base.runtime.budget import Budget
from adversary.synthesis.solvers.clause_learning import layout as L
from adversary.synthesis.solvers.clause_learning.driver import ClauseDriver
from adversary.synthesis.solvers.clause_learning.trimming import needed_records
from adversary.synthesis.solvers.clause_learning.unfolding import CLASH_ORIGIN, ORIGIN, RAW, Link, canonicalize, retrace
from adversary.synthesis.solvers.proof_parts import ProofPart, choice_json, view_json
from adversary.synthesis.solvers.space import Assumption
from games.rules import View

_STEP_NAMES = {
    L.START: "start",
    L.STOP: "stop",
    L.SYMMETRY: "symmetry",
    L.STATE_SYMMETRY: "memory",
    L.ASSUMED: "assume",
}


def write_branch(
    driver: ClauseDriver, assumed: Sequence[Assumption], order: Sequence[View], budget: Budget
) -> ProofPart:
    writer, model = _Writer(driver), driver.space.model
    writer.views.update(dict.fromkeys(view for view, _ in assumed))  # the checker must know if the sketch fixes them
    writer.emit(["case", [[*view_json(view, model), choice_json(choice, model)] for view, choice in assumed]])
    for view in order:
        writer.variable(driver.s.slot[driver.slots[driver.views[view]]].first)
    driver.flush_log()
    lemmas = 0
    for identity, last_use, kind, literals, premises in needed_records(driver.log, int(driver.s.reg.next_id), budget):
        budget.spend(0)
        if kind != L.LEMMA:
            writer.axiom(kind, list(map(L.variable_of, literals)), premises, last_use)
        elif literals:
            writer.lemma(identity, literals, last_use)
            lemmas += 1
        else:
            writer.position[identity] = writer.clauses
            writer.emit(["qed"])
    return ProofPart(writer.packed(budget), tuple(writer.graphs), tuple(writer.views), lemmas)


_text = json.JSONEncoder(separators=(",", ":")).encode


class _Writer:
    def __init__(self, driver: ClauseDriver) -> None:
        self._driver, self._rows = driver, driver.s.variable
        self._codes = [graph.graph6 for graph in driver.graphs]
        self._sizes, self._graph_of = [graph.size for graph in driver.graphs], self._rows["graph"].data
        self._example = {driver.slots[slot]: view for view, slot in driver.views.items()}
        self._numbers: dict[int, int] = {}
        self._signed: dict[int, int] = {}  # by literal
        self._links: set[Link] = set()
        self._clashing: set[int] = set()
        self._lines: list[tuple[str, int, int, str]] = []  # before its life, its clause, its last use, after
        self.clauses = 0
        self.position: dict[int, int] = {}  # of each lemma among the clauses
        self.graphs: dict[str, None] = {}
        self.views: dict[View, None] = {}

    def emit(self, declaration: list[Any]) -> None:
        self._lines.append((_text(declaration), -1, 0, ""))

    def step(self, kind: str, last_use: int, *arguments: int | list[int]) -> None:
        self._lines.append((f'["{kind}",', self.clauses, last_use, f",{str(list(arguments))[1:]}"))
        self.clauses += 1

    def packed(self, budget: Budget) -> bytes:
        packer, pieces = bz2.BZ2Compressor(), []
        for begin in range(0, len(self._lines), 5000):
            budget.check()
            lines = (
                f"{before}{'' if clause < 0 else _rounded_up(self.position.get(last, clause) - clause)}{after}\n"
                for before, clause, last, after in self._lines[begin : begin + 5000]
            )
            pieces.append(packer.compress("".join(lines).replace(" ", "").encode()))
        return b"".join(pieces) + packer.flush()

    def variable(self, variable: int) -> int:
        """Its number in the proof. It is declared when it is first named."""
        if variable in self._numbers:
            return self._numbers[variable]
        if self._graph_of[variable] == L.IS_CHOICE:
            slot = int(self._rows[variable].slot)
            view, (first, count) = self._example[slot], self._driver.s.slot[slot : slot + 1][["first", "count"]].item()
            self.emit(["view", *view_json(view, self._driver.space.model)])
            self.views[view] = None
            self.clauses += 1 + count * (count - 1) // 2
        else:
            first, count, (graph, cells) = variable, 1, self._driver.cells_of(variable)
            start, here, visited = (
                [v for v, cell in enumerate(cells) if cell & flag] for flag in (L.HOME, L.HERE, L.VISITED)
            )
            memory = [L.memory_in(cells[here[0]])] * (self._driver.space.model.memory > 1)
            self.emit(["state", self._codes[graph], *start, *here, list(map(L.color_in, cells)), visited, *memory])
            self.graphs[self._codes[graph]] = None
            if self._driver.space.sketch:
                self.views[self._driver.view_of(variable)] = None
        for fresh in range(first, first + count):
            number = self._numbers[fresh] = len(self._numbers) + 1
            self._signed[L.positive(fresh)], self._signed[L.negative(fresh)] = number, -number
        return self._numbers[variable]

    def lemma(self, identity: int, literals: list[int], last_use: int) -> None:
        """Its variables are all in its premises, and so have been declared."""
        self.position[identity] = self.clauses
        self.step("lemma", last_use, *sorted(map(self._signed.__getitem__, literals), key=abs))

    def axiom(self, kind: int, variables: list[int], premises: list[int], last_use: int) -> None:
        if kind == L.MOVE:
            return self._move(variables[0], variables[1], variables[2], last_use)
        named = list(map(self.variable, variables))
        if kind == L.MOVE_INTO_CLASH:
            self._move(variables[0], variables[1], variables[2], last_use)
            if variables[2] not in self._clashing:
                self._clashing.add(variables[2])
                self.step("clash", 0, named[2], named[2], self._clash_with_itself(variables[2]))
        elif kind == L.CLASH:
            self.step("clash", last_use, *named, list(range(self._sizes[self._graph_of[variables[0]]])))
        elif kind == L.LOOP:
            turn = 2 * premises[::2].index(variables[0])
            cycle = premises[turn:] + premises[:turn]
            for link in zip(cycle[::2], cycle[1::2], [*cycle[2::2], cycle[0]], strict=True):
                if link not in self._links:
                    self._move(*link, last_use)
            self.step("loop", last_use, *([self.variable(variable) for variable in cycle[side::2]] for side in (0, 1)))
        elif kind != L.VIEW:
            self.step(_STEP_NAMES[kind], last_use, *(named if kind == L.STOP else named[:1]))

    def _canonical(self, graph: int, cells: list[int], row: int) -> list[int]:
        s = self._driver.s
        s.scratch[RAW, : len(cells)] = cells
        canonicalize(s.graph[graph], s.graph_data, s.scratch)
        return list(s.scratch[row, : len(cells)].tolist())

    def _move(self, state: int, choice: int, after: int, last_use: int) -> None:
        s, link = self._driver.s, (state, choice, after)
        if not retrace(s.graph, s.variable, s.cells, s.graph_data, s.scratch, link):
            raise AssertionError("a logged move has no successor of that form")
        self._links.add(link)
        mapping = s.scratch[ORIGIN, : self._sizes[self._graph_of[state]]].tolist()
        self.step("move", last_use, *map(self.variable, link), mapping)

    def _clash_with_itself(self, state: int) -> list[int]:
        graph, cells = self._driver.cells_of(state)
        pairs = zip(self._canonical(graph, cells, ORIGIN), self._canonical(graph, cells, CLASH_ORIGIN), strict=True)
        return [image for _, image in sorted(pairs)]


def _rounded_up(life: int) -> int:
    """To a power of four, since exact lives would take more room in the file than they save the checker."""
    return 4 ** ((life.bit_length() + 1) // 2) if life > 0 else 0
