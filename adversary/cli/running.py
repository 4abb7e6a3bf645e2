"""The command that runs campaigns."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import adversary
from adversary.cli import options as o
from adversary.cli.command import command


def run(
    campaign: Annotated[Path, Argument(metavar="CAMPAIGN.toml", help="The jobs.")],
    out: Annotated[Path, Option(metavar="DIR", help="Where the results are kept. Run again to resume.")],
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="Run the shards on this Dask cluster.")] = None,
    as_json: o.Json = False,
    seconds: o.Seconds = None,
    max_memory: o.Memory = None,
    workers: o.Workers = None,
) -> None:
    """Run a campaign. Exits with 1 if a job misses its `expect`."""
    with command(as_json, seconds) as running:
        running.finish(
            adversary.run(
                campaign,
                out,
                scheduler=scheduler,
                seconds=seconds,
                max_memory=max_memory,
                workers=workers,
                progress=running.progress,
            )
        )
