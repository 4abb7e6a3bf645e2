"""What a verdict can be checked by, as users hold it: plays, proofs and theorems."""
