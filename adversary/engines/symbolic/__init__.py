"""The symbolic engine, which plays on all graphs of a size at once. docs/engines.md argues that it is exact."""
