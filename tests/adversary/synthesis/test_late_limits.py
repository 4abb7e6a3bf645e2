"""A limit that comes when the search is nearly done gives `unknown`, and the result names the true cause."""

import pytest

from adversary import bound, check, graphs, parse_rules, repair, synthesize
from adversary.base.plan import Call
from adversary.base.runtime.budget import Budget, LimitReached
from adversary.synthesis.campaign_plans.branches import BranchPlan
from adversary.synthesis.solvers import portfolio as module
from adversary.synthesis.solvers.knowledge.lane import KnowledgeLane
from adversary.synthesis.solvers.portfolio import Portfolio
from adversary.synthesis.solvers.problem import Engines, Problem
from adversary.synthesis.solvers.proof_parts import assemble
from adversary.synthesis.solvers.space import Space
from games.graph import Graph
from games.rules import STOP, Model, View
from games.sets import graph_set

SOLVERS = "adversary.synthesis.solvers."
CHECKING, WRITING = "adversary.synthesis.request.check_certificate", SOLVERS + "clause_learning.attempt.write_branch"
NO_ROOM = "the memory limit of 1 MiB was reached"
ONE_COLOR = parse_rules("colors: 1\nblank +blank -> 1 blank\n* -> stop")


def run_out_of_room(*_):
    raise LimitReached(NO_ROOM)


@pytest.fixture
def run_out_of_time(monkeypatch):
    def interrupt(*_):
        monkeypatch.setattr(Budget, "elapsed", 1e6)
        raise LimitReached("the time limit of 100 s was reached")

    return interrupt


@pytest.mark.parametrize("stage", [CHECKING, WRITING], ids=["checking", "writing"])
@pytest.mark.parametrize("on", ["paths:..4", "paths"])
def test_a_proof_that_is_not_ready_gives_no_verdict(on, stage, monkeypatch):
    monkeypatch.setattr(stage, run_out_of_room)
    for result in (synthesize(on, 1, shorten=0), bound(on)):
        assert (result.verdict, result.limit, result.proof) == ("unknown", NO_ROOM, None)
        assert "not yet written and checked" in result.remark
    assert result.lower == 0


@pytest.mark.parametrize("on", ["paths:..4", "paths"])
def test_nor_does_it_for_a_repair_or_for_any_memory(on, monkeypatch):
    monkeypatch.setattr(CHECKING, run_out_of_room)
    for result in (repair(ONE_COLOR, on, 1), synthesize(on, 0, memory_states="any")):
        assert (result.verdict, result.limit, result.proof) == ("unknown", NO_ROOM, None)


def test_nor_does_it_end_a_growth_as_impossible(monkeypatch):
    monkeypatch.setattr(CHECKING, run_out_of_room)
    result = synthesize("paths:..4", 2, grow_to=5, shorten=0)
    assert (result.verdict, result.on, result.proof) == ("found", "paths:..4", None)
    assert "impossible" not in str(result)


def test_a_finished_proof_has_no_remark():
    assert [synthesize(on, 1).remark for on in ("paths:..4", "paths")] == [None, None]


@pytest.mark.parametrize("stage", ["knowledge.lane.KnowledgeGame", "knowledge.lane.strategy_of"])
def test_a_time_limit_in_the_game_is_blamed_on_nothing_else(stage, run_out_of_time, monkeypatch):
    monkeypatch.setattr(SOLVERS + stage, run_out_of_time)
    result = synthesize("paths:2..4", 1, memory_states="any", seconds=100, workers=1)
    assert (result.verdict, result.remark) == ("unknown", None) and "time limit" in result.limit


def portfolio_for(on, space, **more):
    return Portfolio(Problem([Graph.from_networkx(graph) for graph in graphs(on)], space, **more), 1, Budget(100))


def test_a_game_that_is_given_up_names_its_limit(monkeypatch):
    monkeypatch.setattr(KnowledgeLane, "advance", run_out_of_room)
    portfolio = portfolio_for("paths:..5", Space(1, Model(memory=4), any_memory=True))
    assert not portfolio.step() and f"given up ({NO_ROOM})" in portfolio.remark


def test_a_campaign_counts_the_dead_ends_of_a_branch_that_met_a_limit(monkeypatch):
    monkeypatch.setattr(WRITING, run_out_of_room)
    plan = BranchPlan(Call(graphs=graph_set("all:..4"), others={"colors": 2}), None)
    part = plan.run(next(plan.pieces({})), None)
    assert part.limit == NO_ROOM and plan.merge([part], part.limit).dead_ends > 0


@pytest.fixture
def early_split(monkeypatch):
    monkeypatch.setattr(module, "_FIRST_ROUND", 20_000)
    monkeypatch.setattr(module, "SPLIT_AFTER", 1)


def test_a_find_outlives_a_branch_that_runs_out_of_room(early_split):
    portfolio, table = portfolio_for("all:6", Space(3, Model()), engines=Engines(finding=False)), {View(0, ()): STOP}
    while not portfolio._lanes or len(portfolio._provers) < 2 or portfolio._unwritten:
        assert not portfolio.step()
    lucky, starved = portfolio._provers
    lucky.advance, starved.advance = lambda _: setattr(lucky, "solution", table), run_out_of_room
    assert portfolio.step() and portfolio.find.table == table and not portfolio.is_refuted


def test_no_proof_is_made_with_a_branch_missing(early_split):
    portfolio = portfolio_for("all:..4", Space(2, Model()), engines=Engines(finding=False))
    while not portfolio.step():
        pass
    parts = portfolio.parts
    assert len(parts) > 2 and check(portfolio.proof()).verdict == "valid"
    for at in range(len(parts)):
        with pytest.raises(AssertionError, match="lacks a branch"):
            assemble(portfolio.problem.space, portfolio.problem.order(), parts[:at] + parts[at + 1 :])
