"""The proof checker. It imports `games`, and nothing of the engines. docs/proofs.md specifies the format."""
