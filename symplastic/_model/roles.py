"""What each quantity of a frame measures."""

from enum import Enum, auto


class Role(Enum):
    X = auto()
    Y = auto()
    DISTANCE = auto()
    FRACTION = auto()
    SLOPE = auto()
    CAPACITY = auto()
    AXIAL_CAPACITY = auto()
    FORCE = auto()
    COUPLE = auto()
    INTENSITY = auto()
    FACTOR = auto()  # on a load case
    STIFFNESS = auto()


LOADS = frozenset({Role.FORCE, Role.COUPLE, Role.INTENSITY, Role.FACTOR})
CAPACITIES = frozenset({Role.CAPACITY, Role.AXIAL_CAPACITY})
GEOMETRY = frozenset(Role) - LOADS - CAPACITIES - {Role.STIFFNESS}
