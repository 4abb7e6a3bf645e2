"""Users' text as text, in each language that is written."""

import html
import re
import unicodedata

from adversary.base.wording import printable

_TEX = {
    **{mark: "\\" + mark for mark in "#$%&_{}"},
    **{mark: "{" + mark + "}" for mark in "[]*-`"},  # no optional argument after \\, and no ligature
    **{"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}", '"': r"\texttt{\char34}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"},
    **{"ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}", "æ": r"\ae{}", "Æ": r"\AE{}", "ł": r"\l{}", "Ł": r"\L{}"},
}
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc", strict=True)
)


def markup(text: object) -> str:
    """For HTML, SVG and XML."""
    return html.escape("\n".join(map(printable, str(text).split("\n"))))


def markdown(text: object) -> str:
    return re.sub(r"([\\`*_\[\]<>|&~$])", r"\\\1", printable(str(text)))


def latex(text: object) -> str:
    """A letter that pdfLaTeX's fonts lack is given by its code point, so that the file always compiles."""
    return "".join(map(_latex_letter, printable(str(text))))


def _latex_letter(letter: str) -> str:
    if letter in _TEX or letter.isascii():
        return _TEX.get(letter, letter)
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return f"{{[U+{ord(letter):04X}]}}"


def dot(text: object) -> str:
    lines = (
        printable(line).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
        for line in str(text).split("\n")
    )
    return '"' + "\\n".join(lines) + '"'
