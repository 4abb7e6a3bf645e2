"""The founding paper's theorems that no certificate covers. They are proved directly in Coq, in `theories/paper`."""

from typing import NamedTuple


class DirectTheorem(NamedTuple):
    sentence: str
    claim: str  # in Coq
    module: str
    lemma: str


DIRECT_THEOREMS = {  # but for the last, by the name of the built-in strategy
    "dfs": DirectTheorem(
        "dfs (write-once) wins with n-1 colors on every connected graph of n vertices.",
        "forall G, connected_simple G -> wins {| palette := size G - 1; recolor := false |} (running dfs) G",
        "Dfs",
        "dfs_wins",
    ),
    "dfs-n": DirectTheorem(
        "dfs-n:N (write-once) wins with N-2 colors on every connected graph of exactly N vertices, "
        "for each N from 5 on.",
        "forall G, connected_simple G -> 5 <= size G ->\n"
        "  wins {| palette := size G - 2; recolor := false |} (running (dfs_n (size G))) G",
        "DfsN",
        "dfs_n_wins",
    ),
    "small-dfs": DirectTheorem(
        "small-dfs:K (write-once) wins with 2K-1 colors on every connected graph of circumference at most K, "
        "for each K from 3 on.",
        "forall k G, 3 <= k -> connected_simple G -> circumference_at_most k G ->\n"
        "  wins {| palette := 2 * k - 1; recolor := false |} (running (small_dfs k)) G",
        "SmallDfs",
        "small_dfs_wins",
    ),
    "recolorer": DirectTheorem(
        "recolorer (recolor) wins with 7 colors on every connected graph.",
        "forall G, connected_simple G -> wins {| palette := 7; recolor := true |} (running recolorer) G",
        "Recolorer",
        "recolorer_wins",
    ),
    "no-palette": DirectTheorem(
        "no strategy with a fixed palette (write-once, no memory) wins on every connected graph.",
        "forall k (agent : strategy unit),\n"
        "  ~ forall G, connected_simple G -> wins {| palette := k; recolor := false |} agent G",
        "LowerBound",
        "no_palette_suffices",
    ),
}
