"""The engines that play a strategy against every adversary: a plain one, and a compiled one."""
