"""An independent check: the static theorem as a floating-point linear programme on member-end forces.

It shares no code with symplastic. It takes the same tables as a frame file, in numbers.
"""

import math
from collections import defaultdict
from itertools import pairwise

from scipy.optimize import linprog
from scipy.sparse import lil_array

HOLDS = {"fixed": ["x", "y", "rotation"], "pinned": ["x", "y"], "roller": ["y"]}


def collapse_factor(frame):
    """math.inf where bending cannot cause collapse, and 0 for a mechanism."""
    place = {name: complex(*map(float, xy)) for name, xy in frame["nodes"].items()}
    columns, bounds = [defaultdict(float)], [(0, None)]

    def unknown(column, limits=(None, None)):
        columns.append(column)
        bounds.append(limits)

    def force(point, value):
        return {(point, "x"): value.real, (point, "y"): value.imag}

    stations = {name: {0.0: member["nodes"][0], 1.0: member["nodes"][1]} for name, member in frame["members"].items()}
    for load in frame["loads"]:
        point = load.get("node")
        if point is None:
            first, second = (place[node] for node in frame["members"][load["member"]]["nodes"])
            fraction = float(load["fraction"]) if "fraction" in load else float(load["at"]) / abs(second - first)
            point = stations[load["member"]].setdefault(round(fraction, 12), (load["member"], fraction))
            place.setdefault(point, first + fraction * (second - first))
        for key, axis in (("Fx", "x"), ("Fy", "y"), ("M", "rotation")):
            columns[0][point, axis] += float(load.get(key, 0))
    for name, member in frame["members"].items():
        for (_, start), (_, finish) in pairwise(sorted(stations[name].items())):
            run = place[finish] - place[start]
            along = run / abs(run)
            unknown(force(start, along) | force(finish, -along))
            # Moments are positive here when they stretch the right-hand face, looking along the member.
            right, left = float(member["Mp"]), float(member.get("Mp_hogging", member["Mp"]))
            if run.real < -1e-12:
                right, left = left, right
            for end, sign in ((start, 1), (finish, -1)):
                shear = sign * 1j * along / abs(run)
                if end not in member.get("pinned", ()):
                    unknown(force(start, shear) | force(finish, -shear) | {(end, "rotation"): sign}, (-left, right))
    for node, support in frame["supports"].items():
        if isinstance(support, dict):
            slope = math.radians(float(support["roller"].removesuffix(" deg")))
            unknown(force(node, complex(-math.sin(slope), math.cos(slope))))
        else:
            for axis in HOLDS[support] if isinstance(support, str) else support:
                unknown({(node, axis): 1})
    rows = {key: index for index, key in enumerate({key: None for column in columns for key in column})}
    matrix = lil_array((len(rows), len(columns)))
    for index, column in enumerate(columns):
        for key, value in column.items():
            matrix[rows[key], index] = value
    cost = [-1] + [0] * (len(columns) - 1)
    answer = linprog(cost, A_eq=matrix, b_eq=[0] * len(rows), bounds=bounds, options={"presolve": False})
    assert answer.status in (0, 3), answer.message
    return answer.x[0] if answer.status == 0 else math.inf
