"""The checker for the blueprints of versions 1 and 2. Nothing writes such theorems now, so it never changes."""
