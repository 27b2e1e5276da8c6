"""A good starting basis from HiGHS. Nothing it finds is trusted: the exact method checks it and pivots on."""

from symplastic._errors import ProofError

from .highs import INFINITY, FloatProgramme, FloatRow
from .programme import FACTOR, Basis, Programme, slack


def starting_basis(programme: Programme) -> Basis | None:
    """None if HiGHS fails, and the exact method must then start by itself."""
    try:
        solver = _dimensionless(programme)
    except ProofError:
        return None
    if not solver.solve():
        return None
    found = solver.basis()
    if found is None:
        return None
    variables, rows = [*programme.bounds, FACTOR], list(programme.rows)
    basic = {variables[column] for column in found.basic_variables} | {slack(rows[row]) for row in found.basic_rows}
    if FACTOR not in basic or len(basic) != len(rows):
        return None
    resting = {}
    for column, (variable, (lower, upper)) in enumerate(programme.bounds.items()):
        if variable in basic:
            continue
        if column in found.at_upper_bound:
            resting[variable] = upper
        else:
            resting[variable] = lower
    return Basis(frozenset(basic), resting)


def _dimensionless(programme: Programme) -> FloatProgramme:
    """Scaled so that bounds, rows and load are all near 1: HiGHS silently drops coefficients that look tiny."""
    bounds = [(float(lower), float(upper)) for lower, upper in programme.bounds.values()]
    sizes = [max(-lower, upper) for lower, upper in bounds]
    sizes = [size or max(sizes) or 1.0 for size in sizes]
    columns = {variable: column for column, variable in enumerate(programme.bounds)}
    scaled_rows, loads, constants = [], [], []
    for index, row in programme.rows.items():
        entries = {columns[variable]: float(value) * sizes[columns[variable]] for variable, value in row.items()}
        largest = max(map(abs, entries.values()), default=1.0)  # a row is empty once all its moments are settled
        scaled_rows.append({column: value / largest for column, value in entries.items()})
        loads.append(float(programme.load.get(index, 0)) / largest)
        constants.append(float(programme.constant.get(index, 0)) / largest)
    largest_load = max(map(abs, loads))
    for entries, load in zip(scaled_rows, loads, strict=True):
        if load:
            entries[len(sizes)] = -load / largest_load
    scaled_bounds = [(lower / size, upper / size) for (lower, upper), size in zip(bounds, sizes, strict=True)]
    solver = FloatProgramme()
    solver.load(
        costs=[0.0] * len(sizes) + [-1.0],
        bounds=[*scaled_bounds, (-INFINITY, INFINITY)],
        rows=[FloatRow(entries, constant, constant) for entries, constant in zip(scaled_rows, constants, strict=True)],
    )
    return solver
