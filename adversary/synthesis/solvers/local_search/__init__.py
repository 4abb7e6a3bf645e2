"""The compiled local search: simulated annealing over strategies, on a suite of cases that grows as it is won.

It can find a strategy, and it can shorten one. It never refutes anything, and all that it finds is verified elsewhere,
so its kernels may take two states with the same 64-bit hash for one.
"""
