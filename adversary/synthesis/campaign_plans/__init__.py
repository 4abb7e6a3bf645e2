"""How a campaign cuts `synth` and `bound` into shards, so that a kill loses little."""
