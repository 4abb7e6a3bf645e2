"""The local search as Python sees it: it owns the arrays, and declares views."""

from collections.abc import Callable, Sequence
from random import Random
from typing import Any, NamedTuple, cast

import numpy as np

from adversary.base.jit import Array
from adversary.base.runtime.budget import Budget
from adversary.synthesis.solvers.local_search import layout as L
from adversary.synthesis.solvers.local_search.annealing import anneal
from adversary.synthesis.solvers.local_search.play import enter_view
from adversary.synthesis.solvers.local_search.pool import Pool
from adversary.synthesis.solvers.local_search.proposals import cost_of, follow_lists
from adversary.synthesis.solvers.problem import Solution
from adversary.synthesis.solvers.rule_lines import Line, Test
from adversary.synthesis.solvers.space import BLANK_FIRST, NO_ERASING, Slot, Space
from games.rules import BLANK, STAY, STOP, Decision, LegalAction, LegalMove, Move, Stop, View

_FUEL = 5_000_000  # between two looks at the clock
_WORK_PER_FUEL, _WORK_PER_VIEW = 2, 15_000  # in the units of the clause-learning search
_MOST_VIEWS, _MOST_MEMBERS = 1 << 15, 1 << 12
_FIRST_STEPS, _MOST_STEPS = 20_000, 20_000_000  # of one case
_UNCAPPED = 1 << 30


class Recipe(NamedTuple):
    """How one run searches. `layout.Settings` explains the fields that it shares."""

    space: Space
    seed: int
    temperature: float
    cycle_weight: float = 0
    listed: bool = False
    shortening: bool = False
    frozen: bool = False
    price: float = 0
    spread: float = 0
    ballast: int = 0


class OutgrownError(Exception):
    """The run has met more views, or needs more cases, than it may keep."""


class LocalDriver:
    """`wish` is a strategy for a table to start from, and `lines` are rules for lists to start from."""

    def __init__(
        self,
        recipe: Recipe,
        pool: Pool,
        budget: Budget,
        *,
        wish: Callable[[View], Decision] | None = None,
        lines: Sequence[Line] = (),
    ) -> None:
        self.recipe, self._pool, self._budget, self._wish = recipe, pool, budget, wish
        self._random = Random(recipe.seed)
        self._slots: dict[Slot, int] = {}
        self._choices_end = 0
        self._tests = _tests(recipe.space, lines)
        reg, settings = L.AnnealerRegisters.zeros(1)[0], L.Settings.zeros(1)[0]
        reg.random, reg.most_steps = self._random.getrandbits(62), _FIRST_STEPS
        for name in L.Settings.dtype.names or ():
            setattr(settings, name, getattr(recipe, name))
        arrays = (
            pool.arrays(recipe.cycle_weight),
            self._board(_FIRST_STEPS),
            self._views(),
            _suite(),
            self._lists(lines),
        )
        self.s = L.Annealer(reg, settings, *arrays, L.Undo.zeros(0), np.zeros(0, np.int64))
        budget.claim(sum(getattr(array, "nbytes", 0) for part in arrays for array in part))
        reg.cost = reg.kept_cost = sum(cost_of(self.s.lists, own) for own in range(recipe.space.colors + 1))
        reg.scans = 1
        self._make_room()

    def run(self, work: int) -> tuple[bool, int]:
        """Search for about this much work. Whether the whole pool is won, and the work that is left."""
        reg = self.s.reg
        if len(self._pool) > len(self.s.pool.case):
            self._take_in_the_pool()
        while work > 0:
            self._budget.check()
            reg.fuel = given = min(work // _WORK_PER_FUEL + 1, _FUEL)
            status = anneal(self.s)
            work -= _WORK_PER_FUEL * (given - int(reg.fuel))
            if status == L.SOLVED:
                return True, work
            if status == L.NEW_VIEW:
                work -= _WORK_PER_VIEW
                self._enter_view()
            elif status == L.FULL:
                self._make_room()
        return False, work

    def search_deeper(self) -> None:
        """For a case that was taken for won since its search was cut off."""
        if (steps := 4 * int(self.s.reg.most_steps)) > _MOST_STEPS:
            raise OutgrownError
        self._budget.claim(20 * steps)
        self.s.reg.most_steps, self.s = steps, self.s._replace(board=self._board(steps))
        self.s.pool.case["in_suite"][:] = self.s.reg.members = self.s.reg.lost = 0

    def freeze(self) -> None:
        """Go back to the kept rules, as after a scan that has spoiled the current ones, and keep their moves."""
        self.s.settings.frozen, self.s.reg.cursor, self.s.reg.taken = True, len(self.s.pool.order), 1

    @property
    def reach(self) -> int:
        """How many cases at the head of the pool the kept strategy wins."""
        return int(self.s.reg.frontier)

    @property
    def is_scanning(self) -> bool:
        return bool(self.s.reg.cursor >= 0)

    @property
    def open_size(self) -> int | None:
        """The kept strategy has won all cases with fewer vertices. None if it has won the whole pool."""
        sizes = self.s.pool.case["vertices"][self.s.pool.order[self.s.reg.frontier :]]
        return int(sizes.min()) if len(sizes) else None

    def kept_table(self) -> Solution:
        """By the views of the slots that the sketch leaves open. Once the pool is won, only those that it needs."""
        actions, needed = self.s.views.slot["kept"].tolist(), self.s.suite.needed.tolist()
        is_open = self.open_size is not None
        return {
            slot.view: _unpacked(actions[number])
            for slot, number in self._slots.items()
            if slot.fixed is None and actions[number] != L.NO_ACTION
            if is_open or needed[number >> 6] >> (number & 63) & 1
        }

    def kept_lines(self) -> list[Line]:
        lists, lines = self.s.lists, []
        for own, length in enumerate(lists.kept_length.tolist()):
            for needs, forbids, action, state in cast(Array, lists.kept)[own * lists.room :][:length].tolist():
                move, wanted = _as_move(action, lists.states), None if state == L.ANY_STATE else state
                lines.append(Line(own, self._named(needs), self._named(forbids), move, wanted).explicit())
        return lines

    def _named(self, bits: int) -> frozenset[Test]:
        return frozenset(test for test, bit in self._tests.items() if bits & bit)

    def _take_in_the_pool(self) -> None:
        """The new cases are offered last."""
        old, new = self.s.pool, self._pool.arrays(self.recipe.cycle_weight)
        new.case["in_suite"][: len(old.case)] = old.case["in_suite"]
        order = np.append(old.order, new.order[new.order >= len(old.case)])
        self.s = self.s._replace(pool=new._replace(order=order), board=self._board(int(self.s.reg.most_steps)))

    def _enter_view(self) -> None:
        s = self.s
        if len(self._slots) == _MOST_VIEWS or 2 * s.reg.entries >= len(s.views.entry):
            raise OutgrownError
        around = [color for color, count in enumerate(s.views.tally.tolist()) for _ in range(count)]
        slot = self.recipe.space.slot(View(int(s.reg.waiting_color), around, int(s.reg.waiting_memory)))
        if slot not in self._slots:
            self._declare(slot)
        enter_view(self.s.reg, self.s.views, self._slots[slot])

    def _declare(self, slot: Slot) -> None:
        choices, view = self.recipe.space.choices(slot), slot.view
        self._budget.claim(500)
        number = self._slots[slot] = len(self._slots)
        first, self._choices_end = self._choices_end, self._choices_end + len(choices)
        self._make_room()
        views, own = self.s.views, view.color if slot.fixed is None else -1
        views.choices[first : self._choices_end] = list(map(_packed, choices))
        wish = self._wish(view) if self._wish else None
        wished = _packed(wish) if wish in choices else L.NO_ACTION
        action = wished if wish in choices else _packed(self._first_guess(view, choices))
        holds = sum(bit for test, bit in self._tests.items() if test.holds(view))
        alike = views.first_alike[own]
        row = own, alike, first, len(choices), action, True, view.memory, L.NO_ACTION, wished, 0, holds
        cast(Array, views.slot)[number] = row
        views.first_alike[own], self.s.reg.slots = number, number + 1
        if self.recipe.listed:
            follow_lists(views, self.s.lists, number)

    def _first_guess(self, view: View, choices: list[LegalAction]) -> LegalAction:
        onward = [choice for choice in choices if choice is not STOP and choice.to == BLANK]
        return self._random.choice(onward if onward and self._random.random() < 0.5 else choices)

    def _make_room(self) -> None:
        s, members = self.s, len(self.s.suite.member)
        if s.reg.members == members:
            if members == _MOST_MEMBERS:
                raise OutgrownError
            members = max(2 * members, 64)
        slots = max(64, 1 << len(self._slots).bit_length())
        choices = 1 << self._choices_end.bit_length()
        if (members, slots, choices) == (len(s.suite.member), len(s.views.slot), len(s.views.choices)):
            return
        words, rows = slots // 64, 2 * members
        shapes = [members], [rows], [rows, words], [rows, L.BLAMED], [members], [members], [members], [words], [words]
        self.s = s._replace(
            views=s.views._replace(
                slot=self._grown(s.views.slot, slots), choices=self._grown(s.views.choices, choices)
            ),
            suite=L.Suite(*(self._grown(array, *shape) for array, shape in zip(s.suite, shapes, strict=True))),
            change=self._grown(s.change, slots),
            changed=self._grown(s.changed, words),
        )

    def _grown(self, old: Any, *shape: int) -> Any:
        if old.shape == shape:
            return old
        new = np.zeros(shape, old.dtype)
        self._budget.claim(new.nbytes - old.nbytes)
        new[tuple(map(slice, old.shape))] = old
        return new

    def _salt(self, rows: int) -> Array:
        return np.random.default_rng(self._random.getrandbits(62)).integers(1, 2**63, (rows, 2), np.int64)

    def _board(self, steps: int) -> L.PlayBoard:
        n = self._pool.most_vertices
        frames, seen = L.Frame.zeros(2000 + 100 * n), L.Seen.zeros(1 << (steps // 2).bit_length())
        return L.PlayBoard(np.zeros(n, np.int64), self._salt(n), frames, seen)

    def _views(self) -> L.Views:
        space = self.recipe.space
        palette = space.colors + 1
        caps = np.array(space.caps if space.caps and not space.sketch else [_UNCAPPED] * palette, np.int64)
        alike = np.full(palette + 1, L.NO_SLOT, np.int64)  # the last is for the slots that the sketch fixes
        entries, tally = L.ViewEntry.zeros(2 * _MOST_VIEWS), np.zeros(palette, np.int64)
        return L.Views(entries, self._salt(palette), caps, tally, L.PackedSlot.zeros(0), alike, np.zeros(0, np.int32))

    def _lists(self, lines: Sequence[Line]) -> L.Lists:
        space = self.recipe.space
        palette, caps = space.colors + 1, space.caps
        groups = [[line for line in lines if line.own == own] for own in range(palette)]
        room = max(map(len, groups)) + 8 + 4 * min(space.model.memory, 8)
        rows: Any = L.PackedLine.zeros(palette * room)
        for own, group in enumerate(groups):
            for at, line in enumerate(group, own * room):
                needs, forbids = (sum(map(self._tests.__getitem__, tests)) for tests in (line.needs, line.forbids))
                state = L.ANY_STATE if line.state is None else line.state
                rows[at] = needs, forbids, _from_move(line.action, space.model.memory), state
        usable = [bit for test, bit in self._tests.items() if not caps or test.least <= caps[test.color]]
        length, tests = np.array([*map(len, groups), 0], np.int64), np.array(usable or [0], np.int64)
        # A stay could lead to a rule of the sketch, or to one that a restriction binds in another way.
        stays = space.sketch is None and space.restrictions.isdisjoint((BLANK_FIRST, NO_ERASING))
        before, kept_length = L.PackedLine.zeros(room + 1), length[:-1].copy()
        return L.Lists(
            rows, rows.copy(), before, length, kept_length, tests, room, stays, space.model.recolor, space.model.memory
        )


def _tests(space: Space, lines: Sequence[Line]) -> dict[Test, int]:
    """With their bits: presence, then what these rules count, and then further small counts."""
    palette, caps = range(space.colors + 1), space.caps or (3,) * (space.colors + 1)
    tests = dict.fromkeys(Test(1, color) for color in palette)
    tests |= dict.fromkeys(sorted({test for line in lines for test in line.needs | line.forbids}))
    if len(tests) > L.MOST_TESTS:
        raise OutgrownError
    tests |= dict.fromkeys(Test(least, color) for least in (2, 3, 4) for color in palette if least <= caps[color])
    return {test: 1 << bit for bit, test in zip(range(L.MOST_TESTS), tests, strict=False)}


def _suite() -> L.Suite:
    sets, numbers = np.zeros(0, np.int64), np.zeros(0, np.int32)
    rows = np.zeros((0, 0), np.int64), np.zeros((0, 0), np.int32)
    return L.Suite(L.Member.zeros(0), L.CaseScore.zeros(0), *rows, numbers, numbers, numbers, sets, sets)


def _packed(choice: LegalAction) -> int:
    return L.STOPS if choice is STOP else L.action_of(*choice)


def _unpacked(action: int) -> LegalAction:
    return STOP if action == L.STOPS else LegalMove(L.paint_of(action), L.to_of(action), L.memory_of(action))


def _from_move(move: Move | Stop, states: int) -> int:
    if move is STOP:
        return L.STOPS
    memory = 0 if states == 1 else L.KEEPS if move.memory is None else move.memory
    return L.action_of(move.paint, L.STAYS if move.to is STAY else move.to, memory)


def _as_move(action: int, states: int) -> Move | Stop:
    if action == L.STOPS:
        return STOP
    to, memory = L.to_of(action), L.memory_of(action)
    return Move(L.paint_of(action), STAY if to == L.STAYS else to, None if states == 1 or memory == L.KEEPS else memory)
