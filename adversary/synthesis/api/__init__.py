"""The Python functions behind `synth`, `bound` and `repair`."""
