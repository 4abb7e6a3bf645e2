"""`hunt`: the adversary chooses the graph as well as the schedule."""
