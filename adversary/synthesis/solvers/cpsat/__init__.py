"""The game as constraints for CP-SAT. It shares only the plain rules with the other solvers."""
