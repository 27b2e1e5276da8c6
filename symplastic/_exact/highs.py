"""Calling HiGHS, which reports a failure only in the status that it returns."""

import highspy

from .._errors import ProofError


def new_solver() -> highspy.Highs:
    solver = highspy.Highs()
    checked(solver.setOptionValue("output_flag", False))
    checked(solver.setOptionValue("solver", "simplex"))
    checked(solver.setOptionValue("presolve", "off"))  # it finds little to remove, and takes as long as the solution
    return solver


def has_failed(status: highspy.HighsStatus) -> bool:
    """A warning is no failure: it says that a negligible coefficient was dropped."""
    return bool(status == highspy.HighsStatus.kError)


def checked(status: highspy.HighsStatus) -> None:
    if has_failed(status):
        raise ProofError("the search for the hinges was refused by its solver; check the sizes of the values", "loads")


def is_solved(solver: highspy.Highs) -> bool:
    """Run it, and say whether it reached the optimum."""
    return not has_failed(solver.run()) and solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
