"""The ways to a theorem: for each class that contains the one in question, abstractions from coarse to fine."""

import contextlib
import gc
import itertools
from collections.abc import Callable, Iterator
from functools import partial

from adversary.base.runtime.budget import LIMITS, Budget, describe_limit
from adversary.base.witnesses.certificates import Theorem
from adversary.checkers.rejection import RejectedError
from adversary.checkers.saved_theorem import accept
from adversary.engines.oracle import Oracle
from adversary.engines.plain import search as plain_search
from adversary.engines.question import Question, Tally
from adversary.engines.shortest import TooLargeError
from adversary.prover.capped_player import Player, StuckError, UnfinishedError
from adversary.prover.counting import Census, Guess, Split, SplitError
from adversary.prover.derivations import Saturation
from adversary.prover.small_samples import Samples, sample_graphs
from adversary.prover.summaries import Fineness
from adversary.prover.theorem_writer import theorem_file
from games.classes import inclusions
from games.classes.grammars import TEXTS, grammar_of
from games.collector import collector_paused
from games.description import describe
from games.errors import InputError
from games.grammars.grammar import Grammar, is_grammar_name
from games.set_kinds import ClassRange, WholeClass
from games.text import log
from strategies.base import Algorithm, Caps, Explanation
from strategies.caps import caps_of

_DEEPEST, _GREATEST_CAP, _GREATEST_DEGREE = 12, 3, 1000
_SAMPLED_SIZE, _LARGE_WORK = 5, 500_000
_FIRST_TURN = 50_000  # steps; a step takes about 50 microseconds

Abstraction = Census | Saturation
Maker = Callable[[Player, Budget], Abstraction]


class Route:
    """Tries to prove a theorem on one class. It can be paused and taken up again."""

    def __init__(
        self, oracle: Oracle, caps: Caps | None, graph_class: str, asked: WholeClass, budget: Budget, *, is_tied: bool
    ) -> None:
        self._oracle, self._caps, self._budget, self._is_tied = oracle, caps, budget, is_tied
        self.graph_class, self.is_detour = graph_class, graph_class != asked.name
        self._grammar = _grammar_for(graph_class, asked)
        has_single_vertex = WholeClass(graph_class, grammar=None if self.is_detour else asked.grammar).has_single_vertex
        self._least_size = 2 if has_single_vertex and not asked.has_single_vertex else 1
        # Beyond the degrees of the class in question, a function that was capped for it is another strategy.
        self._capping = f" with counts capped at {caps.rest}" if caps and caps != caps_of(oracle.strategy) else ""
        self.stuck: StuckError | None = None  # what the finest abstraction so far could not exclude
        self.is_over = False
        self._makers = self._saturations(self._grammar) if self._grammar else self._censuses()
        self._suspects: list[int] = []  # the colors around the agent where the first count broke
        self._current: Abstraction | None = None
        self._repainted = frozenset[int]()  # the colors that the strategy has painted over so far
        self._memory = contextlib.ExitStack()

    @collector_paused()
    def advance(self, work: int) -> Theorem | None:
        while not self.is_over and work > 0:
            try:
                current = self._current = self._current or self._next()
                if current is None:
                    self.is_over = True
                    break
                before = current.work
                try:
                    current.close(work)
                finally:
                    work -= current.work - before
                return self._theorem(current)
            except UnfinishedError:
                break
            except StuckError as stuck:
                self.stuck = stuck.with_traceback(None)
                self._discard()
            except LIMITS as error:
                self._discard()
                self._budget.check()  # only a lack of memory leaves the other routes a chance
                self.stuck, self.is_over = self.stuck or StuckError(describe_limit(error)), True
        return None

    def _discard(self) -> None:
        is_telling = not self._suspects and not isinstance(self.stuck, SplitError)  # that is only a wrong guess
        if isinstance(self._current, Census) and self._current.culprit and is_telling:
            view = self._current.view_at(self._current.culprit)
            self._suspects = [view.color, *view.neighbors]
        self._repainted |= self._current.player.repainted() if self._current else set()
        was_large, self._current = self._current and self._current.work > _LARGE_WORK, None
        self._memory.close()
        if was_large:
            gc.collect()  # its caches refer to it

    def _next(self) -> Abstraction | None:
        if (make := next(self._makers, None)) is None:
            return None
        part = self._memory.enter_context(self._budget.part())
        return make(self._player(part), part)

    def _player(self, budget: Budget) -> Player:
        return Player(self._oracle.strategy, self._oracle.model, self._caps, budget)

    def _require_small_members_won(self) -> None:
        """A larger class is not worth the attempt otherwise."""
        if not self.is_detour:
            return
        members, tally = ClassRange(self.graph_class, self._least_size, _SAMPLED_SIZE).members(), Tally()
        with contextlib.suppress(TooLargeError), self._budget.part() as part:
            player = self._player(part)
            forgiving = Algorithm(lambda view: Explanation(player.action(view), ""))  # it may raise outside the class
            question = Question(Oracle(forgiving, self._oracle.model, part), shorten=False)
            plain_search.search(question, members, tally, part, small_only=True)
        if tally.loser:
            graph = f"g6:{tally.loser.graph6}, {describe(tally.loser)}"
            raise StuckError(f"the strategy{self._capping} loses there, on {graph}")

    def _saturations(self, grammar: Grammar) -> Iterator[Maker]:
        self._require_small_members_won()
        for fineness in self._finenesses(grammar):
            yield partial(
                Saturation,
                grammar=grammar,
                least_size=self._least_size,
                fineness=fineness._replace(is_tied=self._is_tied),
            )

    def _finenesses(self, grammar: Grammar) -> Iterator[Fineness]:
        if grammar.greatest_degree <= _GREATEST_DEGREE:
            exact = 1 if self._caps else int(grammar.greatest_degree) + 1
            for depth in range(_DEEPEST + 1):
                yield Fineness(depth, exact)
                if depth == 0 and exact == 1:  # further on, the levels that are kept tell the counts
                    yield Fineness(depth, 2)
            return
        arities = {choice.parameters for choice in grammar.productions}
        can_fold = 1 in arities and max(arities) > 1
        for depth in range(_DEEPEST + 1):
            for folds in (True, False) if depth and can_fold else (False,):
                yield Fineness(depth, is_folded=folds)
                if can_fold and depth == 0:  # one folded level costs far less than higher counts without it
                    continue
                if self._repainted:  # such colors tend to mark single vertices, which a count of 1 would multiply
                    yield Fineness(depth, 2, self._repainted, is_folded=folds)
                yield from (Fineness(depth, cap, is_folded=folds) for cap in range(2, _GREATEST_CAP + 1))

    def _censuses(self) -> Iterator[Maker]:
        """Each split in turn, and then higher counts. For `all`, the higher counts come first."""
        self._require_small_members_won()
        player, graphs = self._player(self._budget), sample_graphs(self.graph_class, self._least_size)
        samples = Samples(player, graphs, self._budget)
        plain = samples.guesses()
        for guess in itertools.islice(plain, None if self.graph_class == "all" else 1):
            yield from self._without_splitting_sets(guess)

        def with_split(split: Split) -> Iterator[Guess]:
            yield from Samples(player, graphs, self._budget, (split,)).guesses()

        shaded = map(with_split, samples.splits(self._suspects))
        for guesses in itertools.zip_longest(*shaded, plain):
            for guess in filter(None, guesses):
                yield from self._without_splitting_sets(guess)

    def _without_splitting_sets(self, guess: Guess) -> Iterator[Maker]:
        while True:
            yield partial(Census, graph_class=self.graph_class, least_size=self._least_size, guess=guess)
            if not isinstance(self.stuck, SplitError) or self.stuck.colors not in guess.connected:
                return
            guess = guess._replace(connected=tuple(c for c in guess.connected if c != self.stuck.colors))

    def _theorem(self, closed: Abstraction) -> Theorem:
        rules = closed.player.as_rules(closed.least_palette)
        rules.name += self._capping
        name = "grammar" if is_grammar_name(self.graph_class) else self.graph_class
        data = theorem_file(rules, name, self._least_size, *closed.certificate(rules.colors))
        self._discard()
        self._budget.progress("checking the theorem", None)
        try:
            accepted = accept(data, self._budget)
        except InputError:
            raise StuckError("the certificate is too large for a file") from None
        except RejectedError as error:
            raise AssertionError(f"the checker rejects the prover's theorem ({error}); please report this") from None
        on = self.graph_class + ":2.." * (self._least_size == 2)
        return Theorem(accepted.sentence, on, len(accepted.closed.positions), data)


def _grammar_for(graph_class: str, asked: WholeClass) -> Grammar | None:
    return grammar_of(graph_class) if graph_class in TEXTS else asked.grammar if graph_class == asked.name else None


def _needs_caps(graph_class: str, asked: WholeClass) -> bool:
    """A proof can do without, if it knows each view exactly."""
    grammar = _grammar_for(graph_class, asked)
    return grammar is None or grammar.greatest_degree > _GREATEST_DEGREE


def _ties(graph_class: str, asked: WholeClass) -> tuple[bool, ...]:
    """Tied summaries prove more, at about twice the cost. The built-in grammars seldom need them."""
    if graph_class in TEXTS:
        return (False, True) if graph_class == asked.name else (False,)
    return (is_grammar_name(graph_class),)


def announce(whole: WholeClass) -> None:
    """Before any work: refuse a class without members, and say so if there is no method for it."""
    whole.require_member()
    if not inclusions.has_method(whole.name):
        log.warning(
            "There is no method of proof for %s itself. A theorem needs a strategy that also wins on the larger class "
            "%s. For given sizes, as in %s:..9, there is no such need.",
            whole.name,
            inclusions.provable(whole.name)[0],
            whole.name,
        )


class Routes:
    """Nearest class first. There is none if degrees are unbounded and the strategy has no caps.

    In each round the nearest open route gets a full turn. `all` gets the share `counting` of one, and others `detour`.
    """

    def __init__(self, oracle: Oracle, whole: WholeClass, budget: Budget, *, counting: float, detour: float) -> None:
        caps, degree = caps_of(oracle.strategy), inclusions.greatest_degree(whole.name)
        # Capping at the greatest degree changes nothing within the class.
        capped = caps or (None if degree is None else Caps((), max(degree, 1)))
        self.all = [
            Route(oracle, capped if _needs_caps(name, whole) else caps, name, whole, budget, is_tied=is_tied)
            for name in inclusions.provable(whole.name)
            if capped or not _needs_caps(name, whole)
            for is_tied in _ties(name, whole)
        ]
        self._budget, self._counting, self._detour, self._turn = budget, counting, detour, _FIRST_TURN
        self.work = 0  # that has been handed out

    @property
    def open(self) -> list[Route]:
        return [route for route in self.all if not route.is_over]

    def round(self) -> Theorem | None:
        for place, route in enumerate(self.open):
            self._budget.progress(f"trying a proof for {route.graph_class}", None)
            share = 1 if place == 0 else self._counting if route.graph_class == "all" else self._detour
            self.work += (work := int(self._turn * share))
            if theorem := route.advance(work):
                return theorem
        self._turn += self._turn // 2
        return None
