"""The checker of theorems. It imports `games`, and nothing of the prover. docs/proofs.md argues every step."""
