"""What the workbench says of rules and of what is left to try. None of it may be false."""

import itertools
from functools import partial
from random import Random

import pytest
from servers import GOOD
from support import wait_for

from adversary import STOP, View, parse_grammar, parse_rules, verify
from adversary.base.witnesses.play import parts
from adversary.display.workbench import size_by_size
from adversary.display.workbench.actions import hunted_size
from adversary.display.workbench.idle_rules import WatchedRules, unreachable
from adversary.display.workbench.page_jobs import PageJob, PageJobs
from adversary.display.workbench.rule_offers import offer_for
from adversary.display.workbench.starters import starter
from games.errors import InputError
from games.rules import Failure, LegalMove, decide, deliberate, opening, successors, view_in
from games.set_kinds import WholeClass
from games.text import notices_kept_in
from strategies.base import model_of

TESTS = ["+0", "-0", "+1", "-1", "0=1", "1>=2", "1<=1", "degree=2", "degree<=1", "degree>=2", "[]", "[0 1]", "[1 1]"]


def finished(job):
    return wait_for(lambda: (state := job.to_json())["done"] and state)


def test_a_rule_is_unreachable_just_if_it_answers_no_view():
    rng, marked = Random(1), 0
    arounds = [[0] * blank + [1] * painted for blank in range(5) for painted in range(5)]
    views = list(itertools.starmap(View, itertools.product(range(2), arounds, range(2))))
    for _ in range(150):
        heads = (rng.choice(["", "@0 ", "@1 "]) + rng.choice("01*") for _ in range(8))
        lines = [f"{head} {' '.join(rng.sample(TESTS, rng.randrange(3)))} -> stop" for head in heads]
        with notices_kept_in([]):
            rules = parse_rules("\n".join(["colors: 1", "memory: 2", *lines]))
        answering = set(map(rules.first_match, views))
        idle = [rule.line for at, rule in enumerate(rules.rules) if at not in answering]
        assert [rule.line for rule in unreachable(rules)] == idle
        marked += len(idle)
    assert marked > 150


def test_the_cause_names_the_lines_that_take_the_views():
    rules = parse_rules("colors: 1\n0 +1 -> stop\n1 -> stop\n0 -1 -> stop\n0 +0 -> stop\n* 1>=2 degree=1 -> stop")
    assert [rule.text for rule in unreachable(rules)] == [
        "is shadowed: lines 2 and 4 answer all its views first.",
        "never fires: no view passes all its tests.",
    ]


@pytest.mark.parametrize("engine", ["plain", "compiled"])
@pytest.mark.parametrize("name", ["one-bit", "cactus4", "square-path"])
def test_a_rule_is_unused_just_if_no_play_has_it(name, engine):
    rules, graphs = parse_rules(starter(name)["text"]), WholeClass(starter(name)["class"]).up_to(4)
    fired = set()
    for graph in graphs.members():
        states = [opening(graph, start) for start in range(graph.size)]
        for state in states:
            chain, move = deliberate(rules, view_in(graph, state), model_of(rules))
            fired |= {rules.first_match(view) for view, _ in chain}
            states += set(successors(graph, state, move) if isinstance(move, LegalMove) else ()) - set(states)
    assert verify(watched := WatchedRules(rules), graphs, engine=engine).verdict == "holds"
    assert [rule.line for rule in watched.unused("")] == [r.line for at, r in enumerate(rules.rules) if at not in fired]


@pytest.mark.parametrize(
    "text",
    [
        "colors: a b\nrecolor: yes\nmemory: x y\n@x blank -> a blank @y",
        "colors: 12\nblank -> 3 stay",
        "colors: 0\n0 [] -> stop",
    ],
)
def test_each_offered_rule_gives_the_view_a_legal_answer(text):
    rules = parse_rules(text)
    graph, trace, _ = parts(verify(rules, "all:2..4").counterexample)
    assert trace.failure is Failure.UNDEFINED
    view, offered = trace.steps[-1].chain[-1][0], offer_for(rules, graph, trace)["rules"]
    mended = [parse_rules(f"{text}\n{rule['text']}") for rule in offered]
    moves = [decide(one, view, model_of(one)) for one in mended]
    assert len(set(moves)) == len(moves) > 1 and all(move is STOP or isinstance(move, LegalMove) for move in moves)


def test_a_hunt_is_advised_only_beyond_what_is_covered():
    paths, planar = WholeClass("paths"), WholeClass("planar")
    assert (
        size_by_size._advice(paths, 60)
        == f"Hunt tries graphs of up to {hunted_size(paths)} vertices. Prove tries all sizes."
    )
    assert size_by_size._advice(paths, hunted_size(paths)) == "Prove tries all sizes."
    assert size_by_size._advice(planar, 8).endswith("also win on the larger class all.")


def test_a_class_that_is_covered_whole_has_a_winning_play_and_no_advice():
    whole = WholeClass("few.grammar", grammar=parse_grammar("few = a-b | a-b-c-a"))
    state = finished(PageJob(partial(size_by_size.verify_growing, parse_rules(GOOD + "fin -> stop"), whole), 60))
    outcome = state["outcome"]
    assert (outcome["verdict"], outcome["caption"], outcome["advice"]) == ("holds", "A winning play on a triangle.", "")
    assert outcome["lines"][1].startswith("The class has no member of 4 or more vertices.")
    assert state["review"]["idle"][-1]["text"].startswith("fires in no play on few.grammar:..3.")


def test_typing_displaces_no_theorem():
    jobs = PageJobs()
    names = []
    for kind in ["prove", *["verify"] * 30]:
        names.append(jobs.start(kind, lambda job: None, 1))
        finished(jobs[names[-1]])
    assert jobs[names[0]].is_done
    with pytest.raises(InputError, match="no longer kept"):
        jobs[names[1]]
