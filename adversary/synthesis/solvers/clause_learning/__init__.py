"""The compiled search over views: clause learning, with the game unfolded only as far as it is reached.

There is a variable for each choice of each view, and one for each state: "some play reaches it". The
clauses of a state are made when its variable first becomes true. Unit propagation on them is the look-ahead,
conflict analysis gives backjumping and learning, and loops are found by search and added as clauses.
"""
