"""Kernels that find twins and orbits. A hash only proposes; each pair that is merged has been confirmed."""

from adversary.base.jit import Array, helper, kernel, mix, wide
from adversary.engines.compiled.layout import Graphs

# Rows of the scratch array, which has a column for each vertex.
_HASH, _NEXT_HASH, _ORDER, _PARENT, _IMAGE, _TAKEN, _CURSOR, SCRATCH_ROWS = range(8)
_ROUNDS = 4


@kernel
def find_symmetries(graphs: Graphs, orbit: Array, scratch: Array, table: Array, orbits: bool) -> None:
    """Fill in the twins, and for each vertex the least one known to share its orbit."""
    n = graphs.size
    for graph in range(len(graphs.has_twins)):
        first, twin = graphs.first[graph * n : graph * n + n + 1], graphs.twin[graph * n : graph * n + n]
        graphs.has_twins[graph] = _find_twins(first, graphs.neighbor, twin, table)
        for vertex in range(n):
            orbit[graph, vertex] = twin[vertex] if orbits else vertex
        if orbits:
            _find_orbits(first, graphs.neighbor, orbit[graph], scratch)


@helper
def _are_twins(first: Array, neighbor: Array, a: int, b: int) -> bool:
    """Whether a and b have the same neighbors, apart from each other."""
    i, j, a_end, b_end = wide(first[a]), wide(first[b]), wide(first[a + 1]), wide(first[b + 1])
    while True:
        i += int(i < a_end and neighbor[i] == b)
        j += int(j < b_end and neighbor[j] == a)
        if i == a_end or j == b_end or neighbor[i] != neighbor[j]:
            return i == a_end and j == b_end
        i, j = i + 1, j + 1


@helper
def _find_twins(first: Array, neighbor: Array, twin: Array, table: Array) -> bool:
    """Being twins is an equivalence: no vertex has both an adjacent twin and one that is not."""
    table[:] = -1
    found = False
    for vertex in range(len(twin)):
        twin[vertex] = vertex
        hashed = wide(0)
        for i in range(first[vertex], first[vertex + 1]):
            hashed += mix(mix(wide(neighbor[i]) + 1))
        for key in (hashed, hashed + mix(mix(vertex + 1))):  # the open and the closed neighborhood
            slot = key & (len(table) - 1)
            while table[slot] >= 0 and not _are_twins(first, neighbor, table[slot], vertex):
                slot = (slot + 1) & (len(table) - 1)
            if table[slot] < 0:
                table[slot] = vertex
            elif table[slot] != vertex:
                twin[vertex], found = twin[table[slot]], True
    return found


@helper
def _root(orbit: Array, vertex: int) -> int:
    while orbit[vertex] != vertex:
        orbit[vertex] = orbit[orbit[vertex]]
        vertex = orbit[vertex]
    return vertex


@helper
def _find_orbits(first: Array, neighbor: Array, orbit: Array, scratch: Array) -> None:
    """Look for automorphisms with bounded effort. Missing one costs time, never truth."""
    n = len(orbit)
    scratch[_HASH] = 1
    for _ in range(_ROUNDS):
        for vertex in range(n):
            total = scratch[_HASH, vertex]
            for i in range(first[vertex], first[vertex + 1]):
                total += mix(scratch[_HASH, neighbor[i]])
            scratch[_NEXT_HASH, vertex] = mix(total)
        for vertex in range(n):
            scratch[_HASH, vertex] = scratch[_NEXT_HASH, vertex]
    fuel = 1_000_000 + 20 * wide(first[n] - first[0])
    for a in range(n):
        if fuel < 0 or orbit[a] != a:
            continue
        fuel -= n
        for b in range(a + 1, n):
            if fuel >= 0 and orbit[b] == b and orbit[a] == a and scratch[_HASH, a] == scratch[_HASH, b]:
                found, fuel = _map_onto(first, neighbor, scratch, a, b, fuel)
                for vertex in range(n if found else 0):
                    x, y = _root(orbit, vertex), _root(orbit, scratch[_IMAGE, vertex])
                    orbit[max(x, y)] = min(x, y)
    for vertex in range(n):
        orbit[vertex] = _root(orbit, vertex)


@helper
def _adjacent(first: Array, neighbor: Array, a: int, b: int) -> bool:
    low, high = wide(first[a]), wide(first[a + 1])
    while low < high:
        middle = (low + high) >> 1
        if neighbor[middle] == b:
            return True
        low, high = (middle + 1, high) if neighbor[middle] < b else (low, middle)
    return False


@helper
def _map_onto(first: Array, neighbor: Array, scratch: Array, a: int, b: int, fuel: int) -> tuple[bool, int]:
    """Extend a -> b, in breadth-first order, to a bijection that keeps every edge: an automorphism."""
    order, parent, image, taken = scratch[_ORDER], scratch[_PARENT], scratch[_IMAGE], scratch[_TAKEN]
    cursor, n = scratch[_CURSOR], len(order)
    for vertex in range(n):
        parent[vertex], image[vertex], taken[vertex], cursor[vertex] = -1, -1, 0, 0
    order[0], parent[a], count = a, a, 1
    for rank in range(n):
        for i in range(first[order[rank]], first[order[rank] + 1]):
            if parent[neighbor[i]] < 0:
                parent[neighbor[i]], order[count] = order[rank], neighbor[i]
                count += 1
    fuel -= wide(first[n] - first[0])
    image[a], taken[b], rank = b, 1, 1
    while 0 < rank < n and fuel >= 0:
        vertex = order[rank]
        if image[vertex] >= 0:
            taken[image[vertex]], image[vertex] = 0, -1
        anchor = image[parent[vertex]]
        if cursor[rank] == wide(first[anchor + 1] - first[anchor]):
            cursor[rank] = 0
            rank -= 1
            continue
        candidate = wide(neighbor[wide(first[anchor]) + cursor[rank]])
        cursor[rank] += 1
        fits = not taken[candidate] and scratch[_HASH, candidate] == scratch[_HASH, vertex]
        for i in range(first[vertex], first[vertex + 1]):
            fuel -= 1
            if not fits:
                break
            fits = image[neighbor[i]] < 0 or _adjacent(first, neighbor, candidate, image[neighbor[i]])
        if fits:
            image[vertex], taken[candidate] = candidate, 1
            rank += 1
    return rank == n, fuel
