"""The file of a theorem. docs/proofs.md specifies it."""

import bz2
import json
from collections.abc import Iterable
from typing import Any

from adversary.checkers.saved_theorem import rule_entry
from adversary.checkers.theorem.closure import FORMAT, VERSION
from strategies.rules import Rules


def theorem_file(rules: Rules, graph_class: str, least_size: int, keys: dict[str, Any], lines: Iterable[Any]) -> bytes:
    version = VERSION if "grammar" in keys or "splits" in keys else 2 if rules.memory > 1 else 1
    has_memory = version > 1
    header = {
        "format": FORMAT,
        "version": version,
        "class": graph_class,
        "from": least_size,
        "strategy": rules.name,
        "builtin": rules.builtin,
        "recolor": rules.recolor,
        "colors": rules.colors,
        "color_names": rules.color_names,
        **({"memory_states": rules.memory, "memory_names": rules.memory_names} if has_memory else {}),
        "rules": [rule_entry(rule, rules.colors) + [rule.state, rule.next_state] * has_memory for rule in rules.rules],
    }
    text = "".join(json.dumps(line, separators=(",", ":")) + "\n" for line in (header | keys, *lines))
    return bz2.compress(text.encode())
