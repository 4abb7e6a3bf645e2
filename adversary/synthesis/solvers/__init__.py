"""The solvers, each in its folder, and the problem that they are given. They know of no command."""
