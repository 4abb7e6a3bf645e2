"""The game on what an agent knows, which settles a finite set for any amount of memory. docs/engines.md explains it."""
