"""What everything stands on: limits, compiling, results and witnesses, and how a command describes itself."""
