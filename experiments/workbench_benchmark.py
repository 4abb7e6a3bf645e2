"""From an edit in the workbench to its counterexample on the page. Needs Playwright and Chromium.

python experiments/workbench_benchmark.py
"""

import shutil
import statistics
import subprocess
import sys
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

import adversary

ROOT = Path(__file__).resolve().parents[1]
FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


def without_one_rule(name):
    lines = str(adversary.load_strategy(name)).split("\n")
    return ["\n".join(lines[:at] + lines[at + 1 :]) for at, line in enumerate(lines) if "->" in line]


def edits():
    for name, graphs in [("general6", "all"), ("cactus4", "cacti"), ("square-path", "square-paths")]:
        yield f"`{name}` without one of its rules", graphs, without_one_rule(name)
    for path, graphs in [
        ("experiments/results/atlas/all-to-6-recolor-3-colors.rules", "all"),
        ("experiments/results/atlas/all-to-7-recolor-4-colors.rules", "all"),
        ("tests/samples/four-colors-to-8.rules", "all"),
        ("experiments/square-paths-to-11.rules", "square-paths"),
    ]:
        yield f"`{Path(path).name}`", graphs, [(ROOT / path).read_text() + "#" * n for n in range(3)]


def timed(page, text):
    """The seconds and the vertices; None if there is no counterexample."""
    began = time.perf_counter()
    page.fill("#rules", text)
    page.wait_for_function(
        "() => /^(refuted|unknown)|not (finished|tried)/.test(document.getElementById('verdict').innerText)"
    )
    seconds = time.perf_counter() - began
    return (seconds, page.locator("#graph [data-vertex]").count()) if page.is_visible("#verdict .refuted") else None


def measure(page):
    print("| rules | class | edits | refuted | vertices | median | longest |\n|---|---|---|---|---|---|---|")
    for title, graphs, texts in edits():
        page.select_option("#class", graphs)
        found = [result for text in texts if (result := timed(page, text))]
        seconds, sizes = zip(*found, strict=True) if found else ((0,), (0,))
        span = f"{min(sizes)} to " * (min(sizes) < max(sizes)) + str(max(sizes))
        cells = title, f"`{graphs}`", len(texts), len(found), span, f"{statistics.median(seconds):.2f} s"
        print(f"| {' | '.join(map(str, cells))} | {max(seconds):.2f} s |", flush=True)


def main():
    adversary.verify("tree", "all:..6", engine="compiled")  # so that no edit waits for the compiler
    command = [sys.executable, "-m", "adversary", "serve", "--no-browser", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server, sync_playwright() as playwright:
        try:
            page = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS).new_page()
            page.goto(server.stdout.readline().strip())
            page.wait_for_selector("#verdict .holds")
            measure(page)
        finally:
            server.terminate()


if __name__ == "__main__":
    main()
