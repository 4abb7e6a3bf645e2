"""Classes whose members are built along a rooted tree. Theorems of versions 1 and 2 are stated on these.

Every vertex of the graph is a node of the tree, and has a role. The role says which of its ancestors the vertex is
joined to, and which roles its children may have. There are no other edges. docs/proofs.md argues that each blueprint
gives just the members of its class, and the tests confirm that for small sizes.
"""

from collections.abc import Mapping
from typing import NamedTuple


class Role(NamedTuple):
    up: tuple[int, ...]  # it is joined to the ancestors this many levels above it, as far as they exist
    one_of: tuple[str | None, ...] = (None,)  # it has one child with one of these roles; None for no such child
    any_of: tuple[str, ...] = ()  # and any number of children with each of these


class Blueprint(NamedTuple):
    roles: Mapping[str, Role]  # the root has the role "root"
    starts_at_root: bool  # whether every member can be built from any of its vertices, and so from the start
    blocks: tuple[str, ...] = ()  # the roles that begin a block. Any vertex may have any number of such children


# Two more roles, for a summary that keeps only what a vertex sees of a block below it: a "block" with its "spokes".
FOLDED_ROLES = {"block": Role(()), "spoke": Role((2,))}


def _hung(blocks: tuple[str, ...], **roles: Role) -> Blueprint:
    """Any number of blocks hang from every vertex. `blocks` has the roles with which one begins."""
    roles = {"root": Role(()), "leaf": Role((1,)), **roles}
    blocks = ("leaf", *blocks)
    return Blueprint(
        {name: role._replace(any_of=(*blocks, *role.any_of)) for name, role in roles.items()}, True, blocks
    )


# A cycle is folded at its first vertex, and lists its two halves in turn: v, a1, b1, a2, b2, and so on.
_CYCLE = {"first": Role((1,), ("middle", "last")), "middle": Role((2,), ("middle", "last")), "last": Role((1, 2))}

BLUEPRINTS = {
    "paths": Blueprint({"root": Role((), ("next", None)), "next": Role((1,), ("next", None))}, False),
    "square-paths": Blueprint({"root": Role((), ("next", None)), "next": Role((1, 2), ("next", None))}, False),
    "ladders": Blueprint(
        {"root": Role((), ("bottom",)), "bottom": Role((1, 2), ("top", None)), "top": Role((2,), ("bottom",))}, False
    ),
    "cycles": Blueprint({"root": Role((), ("first",)), **_CYCLE}, True),
    "max-degree-0": Blueprint({"root": Role(())}, True),
    "max-degree-1": Blueprint({"root": Role((), ("leaf", None)), "leaf": Role((1,))}, True),
    "max-degree-2": Blueprint(
        {"root": Role((), ("next", "first", None)), "next": Role((1,), ("next", None)), **_CYCLE}, False
    ),
    "stars": Blueprint({"root": Role((), any_of=("leaf",)), "leaf": Role((1,))}, False),
    "trees": _hung(()),
    "circumference-3": _hung(("first",), first=Role((1,), ("last",)), last=Role((1, 2))),
    "cacti": _hung(("first",), **_CYCLE),
    # A block is an edge, a K4, or a book: two hubs, perhaps joined, and pages that are joined to both.
    "circumference-4": _hung(
        ("far_hub", "joined_far_hub", "near_hub"),
        far_hub=Role((), ("first_page",), ("page",)),  # the block hangs from the other hub
        joined_far_hub=Role((1,), ("first_page",), ("page",)),
        near_hub=Role((1,), ("second_hub", "joined_second_hub", "third")),  # it hangs from a page, or is a K4
        second_hub=Role((2,), ("first_page",), ("page",)),
        joined_second_hub=Role((1, 2), ("first_page",), ("page",)),
        first_page=Role((1, 2)),
        page=Role((1, 2)),
        third=Role((1, 2), ("fourth",)),
        fourth=Role((1, 2, 3)),
    ),
}


def reaches(blueprint: Blueprint) -> dict[str, int]:
    """For each role, how many levels above such a vertex the edges from it and its descendants can end."""
    reach = {"block": 1} | {name: max(role.up, default=0) for name, role in blueprint.roles.items()}
    for _ in blueprint.roles:
        for name, role in blueprint.roles.items():
            reach[name] = max([reach[name], *(reach[child] - 1 for child in (*role.one_of, *role.any_of) if child)])
    return reach
