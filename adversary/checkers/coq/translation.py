"""From a saved theorem or proof to its claim in Coq, and the certificate that goes with it. Nothing is judged here."""

import contextlib
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from adversary.base.runtime.budget import Budget
from adversary.checkers import container, saved_proof, saved_theorem
from adversary.checkers.coq import terms
from adversary.checkers.coq.counted_data import counted_data
from adversary.checkers.coq.direct_theorems import DirectTheorem
from adversary.checkers.coq.grammar_data import grammar_data
from adversary.checkers.coq.lost_set_data import lost_set_data
from adversary.checkers.proof.lost_sets import LostSets
from adversary.checkers.rejection import RejectedError, require
from adversary.checkers.theorem.counting import CLASSES
from adversary.checkers.theorem.statement import Statement
from games.classes.grammars import begins_anywhere, grammar_of
from games.collector import collector_paused
from games.errors import InputError
from games.grammars.grammar import Grammar
from games.grammars.reading import parse_grammar
from games.text import log, notices_kept_in
from strategies.catalog import is_built_in, load_strategy
from strategies.rules import Rules

_MALFORMED = (
    RejectedError,
    InputError,
    ValueError,
    TypeError,
    LookupError,
    AttributeError,
    OverflowError,
    RecursionError,
)
_PROPERTIES = {  # in the statement, and for the checker
    "all": ("", "Any"),
    "complete": ("complete G", "Complete"),
    "bipartite": ("bipartite G", "Bipartite"),
    "triangle-free": ("triangle_free G", "TriangleFree"),
}
_FROM_ALL = "\n  forall G, {} ->\n  wins the_model (following the_rules) G"
_FROM_FIRST = (
    "\n  forall G start, {} ->\n"
    "  wins_from the_model (following the_rules) G start (opening (following the_rules) start)"
)
_FROM_PREMISES = "try assumption; try exact I; try now apply not_empty"
_EVALUATE = "vm_compute. reflexivity."


class UnsupportedError(Exception):
    """Coq cannot check this kind of file yet."""


class Translation(NamedTuple):
    sentence: str  # the claim in words
    definitions: dict[str, str]  # Coq's terms by name, perhaps with a type; the last is `claim`
    checker: str  # the module with the theorem that the script applies
    script: str  # proves `claim` from `certificate`
    numerals: list[str] | None  # the certificate, if the proof has one
    graphs: tuple[str, ...] = ()  # of a proof


def translate(kind: str, data: bytes | dict[str, Any] | DirectTheorem, budget: Budget) -> Translation:
    """Raises RejectedError if the file states no claim."""
    if isinstance(data, DirectTheorem):
        return Translation(data.sentence, {"claim": f"\n  {data.claim}"}, data.module, f"exact {data.lemma}.", None)
    if isinstance(data, dict):
        raise UnsupportedError(f"Coq cannot check a {kind} yet, but only theorems and proofs for any memory")
    with budget.part() as part, collector_paused(), container.opened(data, part.spend) as (header, lines):
        if kind == "theorem":
            saved_theorem.require_readable(header)
            return _theorem(header, lines, part.spend)
        saved_proof.require_readable(header)
        if header["version"] != container.ANY_MEMORY_VERSION:
            raise UnsupportedError(
                "Coq cannot check a proof by clauses yet, but only one from `synth --memory-states any`"
            )
        return _lower_bound(header, lines, part.spend)


@contextlib.contextmanager
def _reading_the_claim() -> Iterator[None]:
    try:
        yield
    except (RejectedError, InputError) as error:
        raise RejectedError(f"line 1: {str(error).rstrip('.')}") from None
    except _MALFORMED:
        raise RejectedError("line 1: it is malformed, or names something that is not there") from None


def _packed(read: Callable[[], terms.Data]) -> list[str]:
    try:
        return list(terms.numerals(read()))
    except _MALFORMED:
        log.warning("The file's lines do not fit its claim, so Coq gets an empty certificate.")
        return []


def _lower_bound(header: dict[str, Any], lines: Iterator[Any], spend: Callable[[int], None]) -> Translation:
    with _reading_the_claim():
        claim = LostSets(header, spend)
    definitions = {
        "the_model": terms.record(palette=claim.colors, recolor=claim.model.recolor),
        "the_graphs : list graph": terms.listed(map(terms.graph_term, claim.graphs.values()), tall=True),
        "claim": "\n  Forall connected_simple the_graphs /\\\n"
        "  forall (M : Type) (agent : strategy M), ~ Forall (wins the_model agent) the_graphs",
    }
    script = f"apply (by_lost_sets the_model the_graphs certificate). {_EVALUATE}"
    connected = "apply connected_by_search; vm_compute; reflexivity"
    script = f"split; [repeat (constructor; [{connected} |]); constructor |].\n  {script}"
    sentence = saved_proof.claim_text(claim, f": {' '.join(claim.graphs)}")
    numerals = _packed(lambda: lost_set_data(claim, lines))
    return Translation(sentence, definitions, "LostSetsFile", script, numerals, tuple(claim.graphs))


class _Method(NamedTuple):
    """What a class adds to a theorem's claim, and how Coq proves that."""

    premise: str
    checker: str
    lemma: str
    class_term: str  # the lemma's argument
    read: Callable[[Statement, dict[str, Any], Iterable[Any]], terms.Data]
    is_rooted: bool = False  # the certificate covers only a start on the grammar's first vertex


def _method(graph_class: str, grammar: Grammar | None) -> _Method:
    if grammar and begins_anywhere(grammar):
        premise, lemma = "built_from start the_grammar G", "by_derivations_from_first"
        return _Method(premise, "DerivationsFile", lemma, "the_grammar", grammar_data, is_rooted=True)
    if grammar:
        return _Method("built_by the_grammar G", "DerivationsFile", "by_derivations", "the_grammar", grammar_data)
    if graph_class in _PROPERTIES:
        premise, known = _PROPERTIES[graph_class]
    else:
        degree = int(graph_class.removeprefix("max-degree-"))
        premise, known = f"degree_at_most {degree} G", f"(DegreeAtMost {degree})"
    return _Method(premise, "CountingFile", "by_counting", known, counted_data)


def _theorem(header: dict[str, Any], lines: Iterator[Any], spend: Callable[[int], None]) -> Translation:
    with _reading_the_claim():
        statement, grammar = Statement(header, spend), None
        if not CLASSES.fullmatch(statement.graph_class):
            grammar = _grammar(statement.graph_class, header)
            require(grammar.greatest_size >= statement.least_size, "its class is empty")
        who = _who(header, statement)
    method, text = _method(statement.graph_class, grammar), grammar.text if grammar else ""
    definitions = {
        "the_model": terms.record(palette=statement.colors, recolor=statement.model.recolor),
        "the_rules : list rule": terms.listed(map(terms.rule_term, statement.rules), tall=True),
    }
    if grammar:
        definitions["the_grammar"] = terms.listed(map(terms.choice_term, grammar.productions), tall=True)
    premises = filter(None, ["connected_simple G", "2 <= size G" * (statement.least_size == 2), method.premise])
    definitions["claim"] = (_FROM_FIRST if method.is_rooted else _FROM_ALL).format(" -> ".join(premises))
    lemma = f"{method.lemma} the_model the_rules {statement.least_size} {method.class_term} certificate"
    starts = "each start that its grammar can make first" if method.is_rooted else "every start"
    return Translation(
        saved_theorem.claim_text(statement, who, saved_theorem.member_text(text), starts),
        definitions,
        method.checker,
        f"unfold claim. intros. apply ({lemma});\n    {_FROM_PREMISES}.\n  {_EVALUATE}",
        _packed(lambda: method.read(statement, header | {"grammar": text}, lines)),
    )


def _grammar(graph_class: str, header: dict[str, Any]) -> Grammar:
    """The claim is about the class that the file names, whatever grammar it holds."""
    if header["version"] < 3:
        raise UnsupportedError(
            "Coq cannot check a theorem with a blueprint, as older releases wrote it, "
            "but it can check the one that `prove --save` writes now"
        )
    with notices_kept_in([]):
        return parse_grammar(header["grammar"]) if graph_class == "grammar" else grammar_of(graph_class)


def _who(header: dict[str, Any], statement: Statement) -> str:
    """Coq knows only the rules. So they go by a built-in's name only if they are that rule file, line for line."""
    require(isinstance(name := header["strategy"], str), "the strategy's name is malformed")
    if header["builtin"] is not True:
        return saved_theorem.subject_text(name)
    with contextlib.suppress(InputError):
        if is_built_in(name) and type(known := load_strategy(name)) is Rules:
            entries = ((*saved_theorem.rule_entry(r, statement.colors), r.state, r.next_state) for r in known.rules)
            if list(entries) == statement.rules:
                return str(name)
    return "the list of rules in the file"
