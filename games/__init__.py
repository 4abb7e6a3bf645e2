"""The rules of play, graph classes and graph files. The public names are those of `adversary`."""
