"""One color with recoloring explores every path, if the agent can count its steps.

adversary verify experiments/counting_paths.py:strategy paths:..60
"""

from adversary import STOP, Move

LONGEST = 60  # vertices; the agent has four states for each
OUT, BACK, OUT_AGAIN, HOME = PHASES = range(4)


def strategy(view):
    """It paints to one end and erases back, and then does so on the other side. It counts its way from the start."""
    distance, phase = divmod(view.memory, len(PHASES))

    def go(paint, to, phase, step):
        return Move(paint, to, (distance + step) * len(PHASES) + phase)

    if distance == 0 and phase != OUT:
        return go(1, 0, OUT_AGAIN, +1) if phase == BACK and 0 in view.neighbors else STOP
    if not view.neighbors:
        return STOP
    if phase in (OUT, OUT_AGAIN) and 0 in view.neighbors:
        return go(1, 0, phase, +1)
    if phase in (OUT, BACK):  # the start's neighbor stays painted, to mark the side that is done
        return go(int(distance == 1), 1, BACK, -1)
    return go(0, 1, HOME, -1)


strategy.recolor, strategy.memory = True, LONGEST * len(PHASES)
