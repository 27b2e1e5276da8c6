"""Right derivations of seeded frames, written out as workings, and slips to plant in them."""

import copy
import random

import sympy

import symplastic
from symplastic._analysis.mechanisms.load_work import load_works
from symplastic._exact.tidy import to_sympy

Mp, L, P, theta = sympy.symbols("Mp L P theta", positive=True)


def seeded_frame(seed):
    """One or two bays, with beams stronger than the columns, and loads that make a combination govern."""
    chance = random.Random(seed)
    while True:
        bays = [f"{chance.randint(4, 7)}L" for _ in range(chance.randint(1, 2))]
        frame = symplastic.grid(
            bays, [f"{chance.randint(3, 5)}L"], "Mp", Mp_beam=f"{chance.choice([13, 17, 23])}Mp/10", find="P"
        )
        frame.add_load(node="A1", Fx=f"{chance.randint(7, 13)}P/10")
        for member in ("A1-B1", "B1-C1")[: len(bays)]:
            frame.add_load(
                member=member, fraction=chance.choice(["1/2", "1/3", "3/5"]), Fy=f"-{chance.randint(15, 33)}P/10"
            )
        result = symplastic.solve(frame)
        if result.extent == "complete" and sum(mechanism.factor != 0 for mechanism in result.mechanisms) > len(bays):
            return result


class Derivation:
    """Each mechanism is at a scale of its own. `working` writes it out, carrying a slip on as its author would."""

    def __init__(self, seed):
        self.result, self.chance = seeded_frame(seed), random.Random(seed)
        analysis = self.result._analysis
        self.structure = structure = analysis.structure
        self.mechanisms, self.factors = {}, {}
        for index, factor in analysis.collapse.factors.items():
            mechanism, scale = analysis.mechanisms[index], sympy.Rational(self.chance.choice([1, 1, 2, 3]))
            self.factors[f"m{index}"] = to_sympy(factor) / scale
            works = [to_sympy(w.load * w.movement) * scale for w in load_works(structure, structure.growing, mechanism)]
            turns = {section: to_sympy(turn) * scale for section, turn in mechanism.rotations.items()}
            self.mechanisms[f"m{index}"] = {"turns": turns, "works": works, "extra": 0}
        self.cancelled = list(analysis.collapse.cancelled)
        self.moments = {section: to_sympy(moment) for section, moment in analysis.moments.items()}
        self.sign = self.chance.choice([1, -1])

    def place(self, section):
        point, member = self.structure.points[self.structure.sections[section].point], self.structure.member_of(section)
        return f"{point.node} in {member}" if point.node else f"{member} at x = {to_sympy(point.x)}"

    def capacity(self, section):
        return to_sympy(self.structure.sections[section].limits[1])

    def absorbed(self, turns):
        return sum(self.capacity(section) * abs(turn) for section, turn in turns.items())

    def working(self, cancels=True, times=1):
        written, external, internal = {}, 0, 0
        for name, mechanism in self.mechanisms.items():
            turns, work = mechanism["turns"], sum(mechanism["works"])
            absorbed = self.absorbed(turns) + mechanism["extra"]
            written[name] = {
                "rotations": {self.place(section): str(self.sign * turn * theta) for section, turn in turns.items()},
                "external": str(work * theta),
                "internal": str(absorbed * theta),
            } | ({"P": str(absorbed / work * P)} if work else {})
            factor = self.factors[name]
            external += factor * work
            internal += abs(factor) * mechanism["extra"] if cancels else abs(factor) * absorbed
        combined = {}
        for name, mechanism in self.mechanisms.items():
            for section, turn in mechanism["turns"].items():
                combined[section] = combined.get(section, 0) + self.factors[name] * turn
        internal += (
            self.absorbed({s: turn for s, turn in combined.items() if s not in self.cancelled}) if cancels else 0
        )
        return {
            "mechanisms": written,
            "factors": {name: str(factor) for name, factor in self.factors.items()},
            "cancel": [self.place(section) for section in self.cancelled],
            "work": f"{external * theta} = {internal * theta}",
            "P": str(internal / external * P * times),
        }

    def beam(self):
        """The name of a beam mechanism, the mechanism, and a section of it that the combination keeps."""
        name = self.chance.choice([name for name, m in self.mechanisms.items() if len(m["turns"]) == 3 and m["works"]])
        mechanism = self.mechanisms[name]
        return name, mechanism, self.chance.choice([s for s in mechanism["turns"] if s not in self.cancelled])


def incompatible_rotation(derivation):
    name, mechanism, section = derivation.beam()
    mechanism["turns"][section] *= sympy.Rational(7, 4)
    return derivation.working(), f"mechanisms.{name}.rotations.{derivation.place(section)}"


def hinge_left_out(derivation):
    name, mechanism, section = derivation.beam()
    del mechanism["turns"][section]
    return derivation.working(), f"mechanisms.{name}.rotations"


def hinge_work_left_out(derivation):
    name, mechanism, section = derivation.beam()
    mechanism["extra"] = -derivation.absorbed({section: mechanism["turns"][section]})
    return derivation.working(), f"mechanisms.{name}.internal"


def stronger_member(derivation):
    name, mechanism = next((name, m) for name, m in derivation.mechanisms.items() if len(m["turns"]) == 3)
    corner, middle = sorted(mechanism["turns"], key=derivation.capacity)[::2]
    mechanism["extra"] = (derivation.capacity(middle) - derivation.capacity(corner)) * abs(mechanism["turns"][corner])
    return derivation.working(), f"mechanisms.{name}.internal"


def _direct(derivation, change):
    """The combined mechanism worked by itself, with one load's work changed."""
    analysis = derivation.result._analysis
    mechanism, structure = analysis.collapse.mechanism, analysis.structure
    works = [to_sympy(work.load * work.movement) for work in load_works(structure, structure.growing, mechanism)]
    works[works.index(min(works, key=lambda work: work / (P * L)))] *= change
    turns = {section: to_sympy(turn) for section, turn in mechanism.rotations.items()}
    absorbed = derivation.absorbed(turns)
    rotations = {derivation.place(section): str(turn * theta) for section, turn in turns.items()}
    answer = absorbed / sum(works) * P if sum(works) else Mp / L
    return {"rotations": rotations, "external": str(sum(works) * theta), "internal": str(absorbed * theta)} | (
        {"P": str(answer)} if sum(works) else {}
    ), "external"


def load_left_out(derivation):
    return _direct(derivation, 0)


def load_of_the_wrong_sign(derivation):
    return _direct(derivation, -1)


def not_cancelled(derivation):
    return derivation.working(cancels=False), "work"


def wrong_factor(derivation):
    name = derivation.beam()[0]
    derivation.factors[name] *= 2
    return derivation.working(), "factors."


def wrong_dimension(derivation):
    return derivation.working(times=L), "P"


def arithmetic(derivation):
    return derivation.working(times=sympy.Rational(11, 10)), "P"


def no_mechanism(derivation):
    hinges = list(derivation.result._analysis.collapse.mechanism.rotations)
    return {"hinges": [derivation.place(section) for section in hinges[2:]], "P": "Mp/L"}, "hinges"


def wrong_moment(derivation):
    working, moments = derivation.working(), copy.copy(derivation.moments)
    section = derivation.cancelled[-1]
    moments[section] = moments.get(section, 0) + Mp / 7
    working["moments"] = {derivation.place(s): str(derivation.sign * moment) for s, moment in sorted(moments.items())}
    return working, f"moments.{derivation.place(section)}"


SLIPS = [
    (incompatible_rotation, "incompatible rotations"),
    (hinge_left_out, "hinge left out"),
    (hinge_work_left_out, "hinge left out"),
    (stronger_member, "stronger member"),
    (load_left_out, "load left out"),
    (load_of_the_wrong_sign, "load of the wrong sign"),
    (not_cancelled, "added without cancelling"),
    (wrong_factor, "wrong factor"),
    (wrong_dimension, "wrong dimension"),
    (arithmetic, "wrong value"),
    (no_mechanism, "no mechanism"),
    (wrong_moment, "not in equilibrium"),
]
