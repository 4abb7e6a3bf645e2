"""Running CP-SAT within a budget."""

import threading
from typing import Any

from ortools.sat.python import cp_model

from adversary.base.runtime.budget import Budget

# Both models are nearly pure clauses, on which presolve and the linear relaxation only cost time.
_PARAMETERS: dict[str, float] = {
    "num_workers": 1,
    "catch_sigint_signal": False,
    "cp_model_presolve": False,
    "cp_model_probing_level": 0,
    "linearization_level": 0,
    "symmetry_level": 0,
}


def solve(model: Any, budget: Budget, **parameters: float) -> tuple[Any, Any]:
    """The status and the solver. It runs on one worker, which makes it repeatable, and beside the clock."""
    solver: Any = cp_model.CpSolver()
    for name, value in (_PARAMETERS | parameters).items():
        setattr(solver.parameters, name, value)
    status = []
    thread = threading.Thread(target=lambda: status.append(solver.solve(model)), daemon=True)
    thread.start()
    try:
        while thread.is_alive():
            thread.join(0.05)
            budget.check()
    finally:
        # Python aborts if it exits with the solver still running. A stop that comes before the start is lost.
        while thread.is_alive():
            solver.stop_search()
            thread.join(0.01)
    if not status:
        raise MemoryError
    return status[0], solver
