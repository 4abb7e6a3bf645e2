"""The checker of theorems. It imports `games`, and nothing of the prover. docs/theorems.md argues every step."""
