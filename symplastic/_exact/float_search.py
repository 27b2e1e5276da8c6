"""A good starting basis from HiGHS. Nothing it finds is trusted: the exact method checks it and pivots on."""

import highspy

from .highs import has_failed, is_solved, new_solver
from .programme import FACTOR, Basis, Programme, slack


def search(programme: Programme) -> Basis | None:
    """None if HiGHS fails, and the exact method must then start by itself."""
    variables = [*programme.bounds, FACTOR]
    solver = new_solver()
    if has_failed(solver.passModel(_dimensionless_model(programme))) or not is_solved(solver):
        return None
    found = solver.getBasis()
    if not found.valid:
        return None
    status = dict(zip(variables, found.col_status, strict=True))
    status |= zip(map(slack, programme.rows), found.row_status, strict=True)
    basic = frozenset(variable for variable, state in status.items() if state == highspy.HighsBasisStatus.kBasic)
    if FACTOR not in basic or len(basic) != len(programme.rows):
        return None
    resting = {
        variable: bounds[status[variable] == highspy.HighsBasisStatus.kUpper]
        for variable, bounds in programme.bounds.items()
        if variable not in basic
    }
    return Basis(basic, resting)


def _dimensionless_model(programme: Programme) -> highspy.HighsLp:
    """Scaled so that bounds, rows and load are all near 1: HiGHS silently drops coefficients that look tiny."""
    bounds = [(float(lower), float(upper)) for lower, upper in programme.bounds.values()]
    sizes = [max(-lower, upper) for lower, upper in bounds]
    sizes = [size or max(sizes) or 1.0 for size in sizes]
    places = {variable: place for place, variable in enumerate(programme.bounds)}
    rows, constants = [], []
    for index, row in programme.rows.items():
        entries = {places[variable]: float(value) * sizes[places[variable]] for variable, value in row.items()}
        largest = max(map(abs, entries.values()))
        load = float(programme.load[index]) / largest if index in programme.load else 0.0
        constants.append(float(programme.constant[index]) / largest if index in programme.constant else 0.0)
        rows.append(({place: value / largest for place, value in entries.items()}, load))
    largest_load = max(abs(load) for _, load in rows)
    starts, indices, values = [0], [], []
    for entries, load in rows:
        if load:
            entries[len(sizes)] = -load / largest_load
        indices += list(entries)
        values += list(entries.values())
        starts.append(len(indices))

    model = highspy.HighsLp()
    model.num_col_, model.num_row_ = len(sizes) + 1, len(rows)
    model.col_cost_ = [0.0] * len(sizes) + [-1.0]
    model.col_lower_ = [*(lower / size for (lower, _), size in zip(bounds, sizes, strict=True)), -highspy.kHighsInf]
    model.col_upper_ = [*(upper / size for (_, upper), size in zip(bounds, sizes, strict=True)), highspy.kHighsInf]
    model.row_lower_ = model.row_upper_ = constants
    model.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    model.a_matrix_.start_, model.a_matrix_.index_, model.a_matrix_.value_ = starts, indices, values
    return model
