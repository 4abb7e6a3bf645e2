"""The compiled engine: the same search in kernels, with reductions."""
