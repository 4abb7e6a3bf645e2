"""The frame of a self-contained HTML page."""

import json
from pathlib import Path

from adversary.base.escaping import markup
from adversary.base.version import VERSION

COQ_HINT = "<code>adversary check --coq</code> lets Coq check the file, and says what Coq has proved."
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:"


def asset(name: str, beside: str = __file__) -> str:
    return Path(beside).with_name(name).read_text(encoding="utf-8")


def data_element(data: object) -> str:
    """JSON for a page's script. It has no <, so no name can close the element."""
    text = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
    return f'<script id="data" type="application/json">{text}</script>'


def page(title: str, body: str, *, style: str = "", calls_home: bool = False) -> str:
    """Only a page that `calls_home` may make requests, and only to its own server."""
    policy = _POLICY + "; connect-src 'self'" * calls_home
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="adversary {VERSION}">
<link rel="icon" href="data:,">
<title>{markup(title)}</title>
<style>
{asset("page.css")}{style}</style>
</head>
<body>
{body}
</body>
</html>
"""
