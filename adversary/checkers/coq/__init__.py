"""The game in Coq. These sources ship with the package."""
