"""Copy a run's results into the project, with the witnesses that the docs rest on, under plain names.

    python experiments/keep_results.py runs/atlas experiments/results/atlas

A strategy or a proof is left out if another one shows at least as much, and so is any file over 700 kB.
"""

import json
import math
import re
import sys
from pathlib import Path

from atlas_table import Question, is_within, short, states_of

LARGEST = 700_000


def question(job):
    result = job["result"]
    found = re.fullmatch(r"([\w-]+)(?::\.\.(\d+))?", short(result["on"]))
    if not found or result["restrictions"] or result.get("sees") or is_near_miss(job):
        return None
    return Question(found[1], int(found[2]) if found[2] else math.inf, result["recolor"], states_of(result))


def is_near_miss(job):
    return job["command"] == "synth" and job["verdict"] == "unknown"


def colors(job, ending):
    """The palette that a strategy wins with, or that a proof rules out."""
    result = job["result"]
    return result.get("colors") or (result["lower"] - 1 if ending == ".proof" else result["upper"])


def is_implied(job, other, ending):
    ours, theirs = question(job), question(other)
    if not ours or not theirs:
        return False
    if ending != ".proof":
        return is_within(ours, theirs) and colors(other, ending) <= colors(job, ending)
    return is_within(theirs, ours) and colors(other, ending) >= colors(job, ending)


def name_for(job, path):
    result = job["result"]
    if job["command"] not in ("synth", "bound", "repair"):
        words = [job["name"], *re.findall(r"longest-\d+", path.stem)]
    else:
        sizes = short(result["on"]).replace(":..", "-to-") if len(result["on"]) < 40 else job["name"]
        palette = f"{'not-' * (path.suffix == '.proof')}{colors(job, path.suffix)}-colors"
        states = [f"{result['memory_states']}-states"] if "memory_states" in result else []
        words = [sizes, *["recolor"] * result["recolor"], *states, *result["restrictions"], palette]
        words += [f"holds-to-{result['beyond']['held_up_to']}"] if is_near_miss(job) else []
    return re.sub(r"[^A-Za-z0-9]+", "-", "-".join(words)).strip("-") + path.suffix


def keep(source, target):
    document = json.loads((source / "results.json").read_text())
    found = [(job, source / name) for job in document["jobs"] for name in job["witnesses"]]
    kept = [(job, path) for job, path in found if path.exists() and path.stat().st_size <= LARGEST]
    for job, path in list(kept):
        rivals = (
            other
            for other, theirs in kept
            if other is not job and theirs.suffix == path.suffix and "restrictions" in other["result"]
        )
        if job["command"] in ("synth", "bound") and any(is_implied(job, other, path.suffix) for other in rivals):
            kept.remove((job, path))
    target.mkdir(parents=True)
    for job in document["jobs"]:
        job["witnesses"] = []
    for job, path in kept:
        job["witnesses"].append(name_for(job, path))
        (target / job["witnesses"][-1]).write_bytes(path.read_bytes())
    jobs = ",\n".join(map(json.dumps, document.pop("jobs")))
    (target / "results.json").write_text(f'{json.dumps(document)[:-1]}, "jobs": [\n{jobs}\n]}}\n')


if __name__ == "__main__":
    keep(Path(sys.argv[1]), Path(sys.argv[2]))
