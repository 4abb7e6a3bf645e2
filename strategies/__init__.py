"""The strategy interface, rule files and the published algorithms. The public names are those of `adversary`."""
