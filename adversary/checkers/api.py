"""`check`: judge a saved witness from the file alone."""

import contextlib
import json
import os
from typing import Any, SupportsBytes

import attrs

from adversary.base.result import Result
from adversary.base.runtime.budget import Budget, Progress
from adversary.base.verdict import Verdict
from adversary.base.witnesses.play import COUNTEREXAMPLE_FORMAT, PLAY_FORMAT, VERSION, Play, parts
from adversary.base.wording import count, graphs_in_words, printable
from adversary.checkers import container
from adversary.checkers.coq.direct_theorems import DIRECT_THEOREMS, DirectTheorem
from adversary.checkers.rejection import RejectedError
from adversary.checkers.saved_play import InvalidError, play_from_json
from adversary.checkers.subject import against_play, against_theorem
from games.errors import InputError, excerpt
from games.rules import Model
from games.storage import PathLike, to_read
from games.text import decode, located, log, read_bytes
from strategies.base import Strategy
from strategies.catalog import StrategyLike

_ABOUT = "It is about "
Content = bytes | dict[str, Any]  # of a proof or a theorem; or the fields of a play


@attrs.frozen
class Check(Result):
    verdict: Verdict
    kind: str  # "counterexample", "play", "proof" or "theorem"
    message: str  # what the witness shows, or why it does not
    _graphs: tuple[str, ...] = attrs.field(default=(), eq=False, repr=False)  # of a proof
    _by_coq: bool = attrs.field(default=False, repr=False)

    def to_json(self) -> dict[str, Any]:
        return super().to_json() | ({"checker": "coq"} if self._by_coq else {})

    def __str__(self) -> str:
        return "\n".join([printable(f"{self.verdict}: {self.message}"), *graphs_in_words(self._graphs)])


def check(
    witness: PathLike | Play | SupportsBytes,
    *,
    strategy: StrategyLike | None = None,
    coq: bool = False,
    seconds: float | None = None,
    max_memory: int | str | None = None,
    progress: Progress | None = None,
) -> Check:
    """Check a counterexample, a play, a proof or a theorem, without the search that found it.

    The result's `verdict` is "valid", "invalid", or "unknown" at a limit, and its `message` says what was found.

    Args:
        witness (str, path, Counterexample, Play, Proof or Theorem): A saved file, or the object itself. With `coq`,
            also a name that `export` takes.
        strategy (str, path, function, dict or Strategy): The verdict is "valid" only if the witness is about this
            strategy: it must give the witness's answer to every view that the witness uses.
        coq (bool): Let Coq judge, in place of the project's checker. It answers "unknown" for a kind of witness that it
            cannot check.
        seconds (float): Answer "unknown" after this many seconds.
        max_memory (int or str): Memory for the check, in bytes or as in "2G"; by default what is free.
        progress (function): Called now and then with a text, and the share that is done or None.
    """
    budget, kind = Budget(seconds, max_memory, progress), "witness"
    subject = None if strategy is None else budget.loaded(strategy)
    if coq:
        from adversary.checkers.coq.running import require_coq

        require_coq()
    with budget.running():
        if direct := direct_theorem(witness):
            if not coq:
                raise InputError(
                    f"there is no file {witness}, and only Coq checks the theorem of that name. Add --coq."
                )
            return _check_in_coq(kind := "theorem", direct, budget, subject)
        kind, content = opened(witness)
        if coq:
            with naming(witness):
                return _check_in_coq(kind, content, budget, subject)
        if isinstance(content, dict):
            return _check_play(content, budget, subject)
        with naming(witness):
            return check_certificate(kind, content, budget, subject)
    return Check(Verdict.UNKNOWN, kind, f"{budget.limit}.", by_coq=coq)


def opened(witness: PathLike | Play | SupportsBytes) -> tuple[str, Content]:
    """With its kind."""
    if isinstance(witness, Play):
        fields = witness.to_json()
    elif not isinstance(witness, str | os.PathLike):
        return container.kind_of(data := bytes(witness)) or "proof", data
    elif kind := container.kind_of(data := _read(witness)):
        return kind, data
    else:
        fields = _play_fields(data, witness)
    return fields["format"].removeprefix("adversary-"), fields


def naming(witness: object) -> contextlib.AbstractContextManager[object]:
    return located(witness) if isinstance(witness, str | os.PathLike) else contextlib.nullcontext()


def direct_theorem(witness: object) -> DirectTheorem | None:
    """A file of that name comes first."""
    return DIRECT_THEOREMS.get(witness) if isinstance(witness, str) and not os.path.isfile(witness) else None


def _check_in_coq(kind: str, content: Content | DirectTheorem, budget: Budget, subject: Strategy | None) -> Check:
    from adversary.checkers.coq.project import own_sources
    from adversary.checkers.coq.running import Coq, CoqFailedError
    from adversary.checkers.coq.translation import UnsupportedError, translate

    def answer(verdict: Verdict, message: str, graphs: tuple[str, ...] = ()) -> Check:
        return Check(verdict, kind, message, graphs, by_coq=True)

    if subject is not None and isinstance(content, DirectTheorem):
        raise InputError("this theorem is in no file, and names its own strategy. Leave out --strategy.")
    try:
        budget.progress("translating for Coq", None)
        claim = translate(kind, content, budget)
        if not Coq(budget).proves(own_sources(claim)):
            if claim.numerals == [] and isinstance(content, bytes) and _is_valid(kind, content, budget):
                return answer(Verdict.UNKNOWN, "the certificate could not be translated for Coq; please report this.")
            return answer(Verdict.INVALID, "Coq rejects the certificate; without --coq, `check` says where it fails.")
    except RejectedError as error:
        return answer(Verdict.INVALID, f"Coq was not asked, since the file cannot be read: {error}.")
    except UnsupportedError as error:
        return answer(Verdict.UNKNOWN, f"{error}.")
    except CoqFailedError as error:
        return answer(Verdict.UNKNOWN, f"Coq gave no verdict; the sources are made for Coq 8.16. {str(error)[:300]}")
    message = f"Coq has checked that {claim.sentence}"
    if subject is not None and isinstance(content, bytes):  # Coq knows only the rules in the file
        if (about := check_certificate(kind, content, budget, subject)).verdict != Verdict.VALID:
            return about
        message += f" The project's checker adds: {about.message[about.message.rindex(_ABOUT) :]}"
    return answer(Verdict.VALID, message, claim.graphs)


def _is_valid(kind: str, data: bytes, budget: Budget) -> bool:
    return check_certificate(kind, data, budget).verdict == Verdict.VALID


def check_certificate(kind: str, data: bytes, budget: Budget, subject: Strategy | None = None) -> Check:
    """Only the checker that is needed is imported."""
    try:
        if kind == "theorem":
            from adversary.checkers import saved_theorem

            accepted = saved_theorem.accept(data, budget)
            if subject is None:
                return Check(Verdict.VALID, kind, accepted.sentence)
            fault = against_theorem(subject, accepted.closed.statement, accepted.greatest_degree)
            return _about(subject, fault, accepted.rules.recolor, kind, accepted.sentence)
        if subject is not None:
            return Check(Verdict.INVALID, kind, f"a proof is about a whole palette, and not about {subject.name}.")
        from adversary.checkers.saved_proof import accept, claim_text

        graphs = tuple((claim := accept(data, budget)).graphs)
        return Check(Verdict.VALID, kind, claim_text(claim, f": {' '.join(graphs)}"), graphs)
    except RejectedError as error:
        return Check(Verdict.INVALID, kind, f"{error}.")


def _about(subject: Strategy, fault: str | None, recolor: bool, kind: str, message: str) -> Check:
    """As with `--recolor`, the model is the witness's, whatever the strategy declares."""
    if fault:
        return Check(Verdict.INVALID, kind, f"the {kind} is sound, but is not about {subject.name}: {fault}.")
    model = f", in the {Model(recolor)} model, which is not the one that it declares" * (subject.recolor != recolor)
    return Check(Verdict.VALID, kind, f"{message} {_ABOUT}{subject.name}{model}.")


def load_play(path: PathLike) -> Play:
    """A saved counterexample or play, replayed.

    Args:
        path (str or path): The JSON file that its `save` wrote.
    """
    fields = _play_fields(_read(path), path)
    with located(f"{path} is invalid"):
        play = play_from_json(fields)
    if fields["builtin"] and not parts(play)[2].builtin:
        log.warning("%s", _unknown_built_in(fields["strategy"]))
    return play


def _read(path: PathLike) -> bytes:
    with located(path):
        return read_bytes(to_read(path))


def _play_fields(data: bytes, path: PathLike) -> dict[str, Any]:
    """The saved object, also from within the `--json` output of `verify` or `hunt`."""
    with located(path):
        if kind := container.kind_of(data):
            raise InputError(f"this is a {kind}, which has no play; `check` and `show` read it.")
        text = decode(data, str(path))
        try:
            fields = json.loads(text)
        except (ValueError, RecursionError) as error:
            fault = "is empty" if not text.strip() else f"is truncated, damaged or no witness ({error})"
            raise InputError(f"the file {fault}. Give a file that --save or --proof wrote.") from None
        if isinstance(fields, dict) and isinstance(fields.get("counterexample"), dict):
            fields = fields["counterexample"]
        if not isinstance(fields, dict) or fields.get("format") not in (COUNTEREXAMPLE_FORMAT, PLAY_FORMAT):
            raise container.no_witness()
        container.require_version(fields, VERSION)
        return fields


def _check_play(fields: dict[str, Any], budget: Budget, subject: Strategy | None) -> Check:
    kind = fields["format"].removeprefix("adversary-")
    try:
        graph, trace, strategy = parts(play_from_json(fields, budget.spend))
    except InvalidError as error:
        return Check(Verdict.INVALID, kind, f"{str(error).rstrip('.')}.")
    who = strategy.name if strategy.builtin else f"a strategy with the recorded answers of {strategy.name}"
    doubt = ""
    if fields["builtin"] and not strategy.builtin:
        who, doubt = "a strategy with the recorded answers", f" {_unknown_built_in(strategy.name)}"
    end = f"loses ({trace.failure})" if trace.failure else "wins this play"
    where = f"on a graph of {count(graph.size, 'vertex')}, after {count(len(trace.walk) - 1, 'move')}"
    model = f"in the {Model(strategy.recolor)} model" + f" with {strategy.memory} memory states" * (strategy.memory > 1)
    message = f"{who} {end} {where}, {model}.{doubt}"
    if subject is None:
        return Check(Verdict.VALID, kind, message)
    fault = against_play(subject, strategy, (view for step in trace.steps for view, _ in step.chain))
    return _about(subject, fault, strategy.recolor, kind, message)


def _unknown_built_in(name: str) -> str:
    return f"The file calls it the built-in {excerpt(name)}, but there is none of that name."
