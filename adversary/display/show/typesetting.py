"""Rules and theorems in LaTeX. They need no package."""

import hashlib
import os
import re
import shlex

from adversary.base.drawing.latex_file import latex_file
from adversary.base.escaping import latex
from adversary.base.version import VERSION
from adversary.checkers.saved_theorem import Accepted
from adversary.display.show.explaining.phrases import HOW_RULES_APPLY, WHAT_WINNING_IS, rule_rows, setting_in_words
from strategies.rules import Rules

_ROWS_TO_A_TABLE, _LETTERS_TO_A_LINE, _LETTERS_BETWEEN = 32, 72, 3  # so that a table fits a text block
_UNBROKEN = 14  # letters of a word, after which a line may break
_OF_GRAMMARS = (
    r"The first line of the grammar builds the graph. \texttt{a-b} is an edge, \texttt{\char124} separates choices, "
    r"and a name that is no parameter is a new vertex. \texttt{part(a, b)} builds that part on these vertices, "
    r"and with \texttt{*} any number of times. \texttt{nothing} is the empty choice."
)
_OF_COQ = r"With \texttt{-{}-coq} added, Coq checks the certificate, and the command says what Coq has proved."


def _text(text: str) -> str:
    """Users' names may be longer than a line."""
    words = ([word[at : at + _UNBROKEN] for at in range(0, len(word), _UNBROKEN)] for word in text.split(" "))
    return " ".join(r"\allowbreak{}".join(map(latex, pieces)) for pieces in words)


def _columns(rows: list[list[str]]) -> list[str]:
    """If they are too wide together, the widest become paragraphs."""
    needed = [max(map(len, column)) for column in zip(*rows, strict=True)]
    widths = list(needed)
    while sum(widths) + _LETTERS_BETWEEN * (len(widths) - 1) > _LETTERS_TO_A_LINE:
        widths[widths.index(max(widths))] -= 1
    return [
        "l" if width == need else rf"p{{{width / _LETTERS_TO_A_LINE:.2f}\linewidth}}"
        for width, need in zip(widths, needed, strict=True)
    ]


def _tables(rules: Rules) -> list[str]:
    heads, *rows = rule_rows(rules)
    columns, lines = ["r", *_columns([heads, *rows])[1:]], []

    def line(cells: list[str]) -> str:
        ragged = (
            r"\raggedright " * kind.startswith("p") + _text(cell) for kind, cell in zip(columns, cells, strict=True)
        )
        return " & ".join(ragged) + r" \tabularnewline"

    rule = r"\noalign{\smallskip}\hline\noalign{\smallskip}"
    for first in range(0, len(rows), _ROWS_TO_A_TABLE):
        lines += [
            r"\begin{center}\small",
            rf"\begin{{tabular}}{{@{{}}{''.join(columns)}@{{}}}}",
            rule,
            line(heads),
            rule,
        ]
        lines += [*map(line, rows[first : first + _ROWS_TO_A_TABLE]), rule, r"\end{tabular}", r"\end{center}"]
    return lines


def _paragraph(text: str) -> str:
    return rf"\par\noindent{{\sloppy {text}\par}}"


def _rules(rules: Rules) -> list[str]:
    return [*_tables(rules), _paragraph(_text(f"{setting_in_words(rules)} {HOW_RULES_APPLY}"))]


def _typed(lines: list[str]) -> str:
    return "\n".join([r"\begin{flushleft}\small\ttfamily", "\\\\{}\n".join(map(_code, lines)), r"\end{flushleft}"])


def _code(line: str) -> str:
    """With an underscore and a quote that can be copied from the page."""
    return re.sub(r"(?<!\\)'", r"\\char13{}", _text(line).replace("\\_", r"\char95{}"))


def rules_tex(rules: Rules) -> str:
    return latex_file([], _rules(rules))


def theorem_tex(accepted: Accepted, data: bytes, file: str | None) -> str:
    rules, grammar = accepted.rules, accepted.own_grammar
    claim = accepted.claim("the strategy below", "graph that the grammar below builds")
    lines = [r"\par\medskip", _paragraph(rf"\textbf{{Theorem.}} \emph{{{_text(claim[0].upper() + claim[1:])}}}")]
    lines += [r"\smallskip", _paragraph(_text(WHAT_WINNING_IS)), *_rules(rules)]
    if grammar:
        lines += [r"\smallskip", _paragraph(_OF_GRAMMARS), _typed(grammar.text.splitlines())]
    strategy = rules.name if accepted.is_built_in else os.path.basename(rules.name)
    strategy = strategy if accepted.is_built_in or re.search(r"\.rules$|\.py:\w+$", strategy) else "STRATEGY"
    strategy = "strategy.rules" if rules.name == "synthesized" else strategy
    command = shlex.join(["adversary", "check", os.path.basename(file or "upper.theorem"), "--strategy", strategy])
    digest = hashlib.sha256(data).hexdigest()
    checking = (
        rf"\emph{{Proof.}} By a certificate that the checker of \texttt{{adversary}} {VERSION} has accepted. "
        "This command checks it again, and confirms that it is about the given rules:"
    )
    lines += [r"\smallskip", _paragraph(checking), _typed([command])]
    lines += [] if accepted.has_blueprint else [_paragraph(_OF_COQ)]
    return latex_file([], [*lines, _paragraph("The certificate's file has the SHA-256 digest"), _typed([digest])])
