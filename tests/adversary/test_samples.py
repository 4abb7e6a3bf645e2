"""What any release has stored still opens: each version of each format has a sample, and each sample is read."""

import json
import shutil

import pytest
from support import SAMPLES

from adversary import check, graphs, load_run, load_strategy
from adversary.base.witnesses import play
from adversary.campaign import result
from adversary.checkers import container
from adversary.checkers.theorem import closure
from strategies import rules


def versions(pattern, newest):
    return [pattern.format(version) for version in range(1, newest + 1)]


@pytest.mark.parametrize(
    "name",
    [
        *versions("counterexample-v{}.json", play.VERSION),
        *versions("play-v{}.json", play.VERSION),
        *versions("proof-v{}.proof", container.VERSION),
        *versions("theorem-v{}.theorem", closure.VERSION),
        *versions("theorem-counting-v{}.theorem", closure.VERSION),
    ],
)
def test_a_stored_witness_is_valid(name):
    verdict = check(SAMPLES / name)
    assert (verdict.verdict, verdict.kind) == ("valid", name.partition("-")[0])


@pytest.mark.parametrize("name", versions("rules-v{}.rules", rules.VERSION))
def test_stored_rules_keep_every_line(name):
    lines = [line.partition("#")[0] for line in (SAMPLES / name).read_text().splitlines()]
    assert len(load_strategy(SAMPLES / name).rules) == sum("->" in line for line in lines) > 0


@pytest.mark.parametrize("name", versions("results-v{}", result.VERSION))
def test_stored_results_keep_every_job(name, tmp_path):
    stored = json.loads((SAMPLES / name / "results.json").read_text())
    run = load_run(shutil.copytree(SAMPLES / name, tmp_path / name))
    assert name == f"results-v{stored['version']}" and stored["jobs"]
    assert [(job.name, job.result) for job in run.jobs] == [(job["name"], job["result"]) for job in stored["jobs"]]


def test_a_stored_grammar_builds_the_same_graphs():
    members = graphs(f"{SAMPLES / 'grammar-v1.grammar'}:..6")
    degrees = sorted(sorted((degree for _, degree in member.degree), reverse=True) for member in members)
    assert degrees == [
        [0],
        [3, 3, 3, 3],
        [4, 3, 3, 3, 1],
        [4, 3, 3, 3, 3],
        [5, 3, 3, 3, 1, 1],
        [5, 3, 3, 3, 3, 1],
        [5, 3, 3, 3, 3, 3],
    ]
