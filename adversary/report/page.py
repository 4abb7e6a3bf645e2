"""The frame of a self-contained HTML page."""

from pathlib import Path

from adversary.results.escaping import markup
from adversary.runtime.version import VERSION

_POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:"


def asset(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


def page(title: str, body: str) -> str:
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="adversary {VERSION}">
<link rel="icon" href="data:,">
<title>{markup(title)}</title>
<style>
{asset("page.css")}</style>
</head>
<body>
{body}
</body>
</html>
"""
