"""The engines that play a strategy against every adversary, and the choice among them."""
