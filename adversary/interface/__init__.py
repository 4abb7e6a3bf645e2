"""How a command describes itself, once, to Python, the command line and campaigns."""
