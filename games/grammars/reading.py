"""From the text of a grammar to its productions. Whatever could be a slip is refused, or gets a notice."""

import difflib
import re
from collections.abc import Iterator
from typing import NamedTuple

from games.errors import InputError, excerpt, suggestion
from games.grammars.connectivity import require_connected
from games.grammars.grammar import ENDING, Grammar, PartCall, Production, is_grammar_name
from games.storage import PathLike, to_read
from games.text import located, log, read_text

MAX_BYTES, MAX_CHOICES, MAX_PARAMETERS, MAX_NAMES, MAX_CALLS = 2**20, 200, 8, 40, 12
MAX_SMALLEST, MAX_NAME_LENGTH = 1000, 60
_NAME = r"\w+'*"
_HEAD = re.compile(rf"({_NAME})\s*(?:\(([^()]*)\))?")
_ITEM = re.compile(rf"(?:({_NAME})\s*\(([^()]*)\)\s*(\*?)|({_NAME}(?:\s*-\s*{_NAME})*))(?:[\s,]+|$)")
_TYPESET = str.maketrans(dict.fromkeys("\u2010\u2011\u2212\u2013\u2014", "-") | {"\u2217": "*", "\u2032": "'"})
_EXAMPLE = "as in `tail(v) = nothing | v-w tail(w)`"


class _Definition(NamedTuple):
    name: str
    parameters: list[str]
    line: int
    choices: list[tuple[int, str]]  # each with its line


def read_grammar(path: PathLike) -> Grammar:
    with located(path):
        return parse_grammar(read_text(to_read(path), MAX_BYTES), name=str(path))


def parse_grammar(text: str, *, name: str | None = None) -> Grammar:
    """The class of graphs that the text of a `.grammar` file builds.

    Args:
        text (str): The grammar itself, and not a path.
        name (str): What results call the class; by default the name of its first part. ".grammar" is added.
    """
    if len(text) > MAX_BYTES:
        raise InputError(f"the grammar is over the limit of {MAX_BYTES:,} characters; shorten it.")
    definitions = _definitions(text)
    productions = []
    for part, definition in enumerate(definitions):
        for line, choice in definition.choices:
            with located(f"line {line}"):
                productions.append(_production(part, choice, line, definitions))
    label = definitions[0].name if name is None else name
    names = tuple(definition.name for definition in definitions)
    plain = "".join(_line(definition) + "\n" for definition in definitions)
    grammar = Grammar(label if is_grammar_name(label) else label + ENDING, names, tuple(productions), plain)
    _require_all_in_use(grammar, definitions)
    if grammar.smallest[0][0] > MAX_SMALLEST:
        raise InputError(f"its smallest member is over the limit of {MAX_SMALLEST:,} vertices; let it begin smaller.")
    require_connected(grammar)
    for notice in _doubts(grammar):
        log.warning("%s, %s", grammar.name, notice)
    return grammar


def _line(definition: _Definition) -> str:
    parameters = f"({', '.join(definition.parameters)})" * bool(definition.parameters)
    return f"{definition.name}{parameters} = {' | '.join(choice for _, choice in definition.choices)}"


def _definitions(text: str) -> list[_Definition]:
    found, is_open = list[_Definition](), False  # whether the last line has ended with a bar
    for number, line in enumerate(text.removeprefix("\ufeff").translate(_TYPESET).splitlines(), 1):
        if not (code := " ".join(line.partition("#")[0].split())):
            continue
        with located(f"line {number}"):
            if re.search(r"\S#|#\S", line) and not line.partition("#")[0][-1].isspace():
                raise InputError("`#` begins a comment within a word here; put a space before it, or remove it.")
            if stray := re.search("[^ -~]", code):  # two names that look alike must be the same vertex
                raise InputError(f"it has the character {stray[0]!a}; write names with a to z, digits and _ alone.")
            if long := next((word for word in re.findall(r"[\w']+", code) if len(word) > MAX_NAME_LENGTH), None):
                raise InputError(f"{excerpt(long)} is over the limit of {MAX_NAME_LENGTH} letters; shorten it.")
            if "=" in code and not is_open:
                head, _, code = code.partition("=")
                found.append(_head(head.strip(), number, found))
            elif found and (is_open or code.startswith("|")):
                code = code if is_open else code[1:]
            else:
                raise InputError(
                    f"{excerpt(code)} is no definition. Write a name, `=` and its choices, {_EXAMPLE}. A further "
                    "choice begins with `|`, a comment with #, and one choice stands on one line."
                )
            is_open = code.endswith("|")
            found[-1].choices.extend((number, choice.strip()) for choice in code.removesuffix("|").split("|"))
            if sum(len(definition.choices) for definition in found) > MAX_CHOICES:
                raise InputError(f"the grammar is over the limit of {MAX_CHOICES} choices; use fewer.")
    if is_open:
        raise InputError(f"line {found[-1].choices[-1][0]}: no choice follows the last `|`; write `nothing` for none.")
    if not found:
        raise InputError("the grammar is empty. Write definitions, such as `path = a-b | a-b-c`.")
    return found


def _head(text: str, line: int, earlier: list[_Definition]) -> _Definition:
    if not (head := _HEAD.fullmatch(text)) or head[1] == "nothing":
        raise InputError(f"{excerpt(text)} cannot be defined. Before `=` stand a name and its parameters, {_EXAMPLE}.")
    name, parameters = head[1], _listed(head[2] or "")
    if first := next((other.line for other in earlier if other.name == name), None):
        raise InputError(f"`{name}` is already defined in line {first}; join the choices with `|`.")
    if parameters and not earlier:
        raise InputError("the first definition builds the whole graph, and has no parameters, as in `path = tail(a)`.")
    if len(parameters) > MAX_PARAMETERS:
        raise InputError(f"{len(parameters)} parameters are over the limit of {MAX_PARAMETERS}; use fewer.")
    return _Definition(name, parameters, line, [])


def _listed(text: str) -> list[str]:
    names = [word.strip() for word in text.split(",")] if text.strip() else []
    if not all(re.fullmatch(_NAME, name) and name != "nothing" for name in names):
        raise InputError(f"{excerpt(text)} is no list of vertices; put commas between their names, as in `part(a, b)`.")
    if len(set(names)) < len(names):
        raise InputError(f"the vertices in {excerpt(f'({text})')} must differ; name each once.")
    return names


def _items(choice: str) -> Iterator[re.Match[str]]:
    if not choice:
        raise InputError("a choice is empty; write `nothing` if that is meant.")
    at = len(choice) if choice == "nothing" else 0
    while at < len(choice):
        if not (item := _ITEM.match(choice, at)):
            raise InputError(
                f"{excerpt(choice[at:])} cannot be read. A choice has edges such as `a-b-c`, and parts such as "
                "`part(a, b)` or `part(a, b)*`, with spaces between them."
            )
        yield item
        at = item.end()


def _production(part: int, choice: str, line: int, definitions: list[_Definition]) -> Production:
    parameters, parts = definitions[part].parameters, {other.name: at for at, other in enumerate(definitions)}
    numbers, edges, calls = {name: at for at, name in enumerate(parameters)}, list[tuple[int, int]](), list[PartCall]()
    for item in _items(choice):
        names = _listed(item[2]) if item[1] else [name.strip() for name in item[4].split("-")]
        vertices = [numbers.setdefault(name, len(numbers)) for name in names]
        if len(numbers) > MAX_NAMES or len(calls) + bool(item[1]) > MAX_CALLS:
            raise InputError(f"a choice may have {MAX_NAMES} vertices and {MAX_CALLS} parts; split this one.")
        if item[1]:
            calls.append(PartCall(_called(item[1], len(names), parts, definitions), tuple(vertices), bool(item[3])))
        elif "nothing" in names:
            raise InputError("`nothing` is a whole choice; put `|` between it and the rest, or remove it.")
        elif len(names) == 1 and names[0] in parts:
            shown = ", ".join(definitions[parts[names[0]]].parameters)
            raise InputError(f"`{names[0]}` alone would be a vertex. To build the part, write `{names[0]}({shown})`.")
        else:
            for at in range(1, len(names)):
                edges.append(_edge(vertices[at - 1], vertices[at], "-".join(names[at - 1 : at + 1]), edges, parameters))
    return Production(part, len(parameters), tuple(numbers), tuple(edges), tuple(calls), line)


def _called(name: str, given: int, parts: dict[str, int], definitions: list[_Definition]) -> int:
    if name not in parts:
        raise InputError(f"there is no part `{name}`.{suggestion(name, parts)} Define it, {_EXAMPLE}.")
    if given != len(wanted := definitions[parts[name]].parameters):
        raise InputError(
            f"`{name}` is built on {len(wanted)} of the vertices, not {given}: `{name}({', '.join(wanted)})`."
        )
    return parts[name]


def _edge(a: int, b: int, text: str, earlier: list[tuple[int, int]], parameters: list[str]) -> tuple[int, int]:
    if a == b:
        raise InputError(f"`{text}` is a self-loop; remove it, the game needs simple graphs.")
    if max(a, b) < len(parameters):
        raise InputError(
            f"`{text}` joins two parameters, but every edge needs a new vertex at one end. Add it where one of the two "
            "is made, as in `ring = a-b rest(a, b)`."
        )
    if (edge := (min(a, b), max(a, b))) in earlier:
        raise InputError(f"the edge `{text}` stands twice in this choice; remove one, or correct a name.")
    return edge


def _require_all_in_use(grammar: Grammar, definitions: list[_Definition]) -> None:
    reached = [0]
    for part in reached:
        reached += sorted({call.part for choice in grammar.choices(part) for call in choice.calls} - set(reached))
    for part, (name, parameters, line, _) in reversed(list(enumerate(definitions))):
        choices = grammar.choices(part)
        used = {v for c in choices for ends in (*c.edges, *(call.arguments for call in c.calls)) for v in ends}
        with located(f"line {line}"):
            if part not in reached:
                raise InputError(f"`{name}` is never built. Use it or remove it; the first definition is the graph.")
            if idle := [parameter for at, parameter in enumerate(parameters) if at not in used]:
                raise InputError(f"the parameter `{idle[0]}` is in no edge and no part; use it, or correct a name.")
            if part not in grammar.smallest:
                raise InputError(f"`{name}` never ends, so it builds no graph. Add a choice that ends it, {_EXAMPLE}.")


def _doubts(grammar: Grammar) -> Iterator[str]:
    """A mistyped name makes a new vertex, and the graphs may be connected all the same."""
    for choice in grammar.productions:
        for vertex in choice.new:
            if meant := _perhaps_meant(grammar, choice, vertex):
                yield f"line {choice.line}: `{choice.names[vertex]}` is a new vertex. If {meant} is meant, correct it."


def _perhaps_meant(grammar: Grammar, choice: Production, vertex: int) -> str | None:
    name, stem = choice.names[vertex], re.compile(r"[\d']+$")  # v1 and v2, or v and v', differ on purpose
    uses = sum(vertex in ends for ends in (*choice.edges, *(call.arguments for call in choice.calls)))
    others = {other.lower(): other for other in choice.names if stem.sub("", other) != stem.sub("", name)}
    if close := difflib.get_close_matches(name.lower(), others, 1, 0.65 if uses <= 1 else 1):
        return f"`{others[close[0]]}`"
    if uses <= 1 and name in grammar.parts[1:] and name != grammar.parts[choice.part]:
        return f"the part `{name}(...)`"
    callers = [
        (other, call) for other in grammar.productions for call in other.calls if other.part != call.part == choice.part
    ]
    withheld = (name in other.names and other.names.index(name) not in call.arguments for other, call in callers)
    if callers and len(stem.sub("", name)) > 1 and all(withheld):  # single letters are used again and again
        return f"the `{name}` of line {callers[0][0].line}, which is not passed on,"
    return None
