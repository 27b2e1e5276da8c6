"""Frames that leave ratios of their symbols free."""

import sympy
from frames import beam, portal, spans

Mp, L, H, V, a, w, h = sympy.symbols("Mp L H V a w h", positive=True)
MIDSPAN, UNIFORM = {"member": "BC", "fraction": 0.5, "Fy": "-V"}, {"member": "BC", "wy": "-w"}
SQUAT = {"B": [0, "L/2"], "C": ["L", "L/2"]}


def on(*members):
    return [{"member": member, "wy": "-w", "per": "projection"} for member in members]


def two_bays(*loads, Mb="Mp"):
    tables = portal({"B": [0, 4], "C": [6, 4], "D": [6, 0]}, loads, Mb)
    tables["nodes"] |= {"E": [14, 4], "F": [14, 0]}
    tables["members"] |= {"CE": {"nodes": ["C", "E"], "Mp": Mb}, "EF": {"nodes": ["E", "F"], "Mp": "Mp"}}
    return tables | {"supports": tables["supports"] | {"F": "fixed"}}


ONE_RATIO = {
    "two loads": portal(loads=[MIDSPAN]),
    "wind and uniform load": portal(loads=[UNIFORM]),
    "pinned bases": portal(loads=[UNIFORM], bases=("pinned", "pinned")),
    "height": portal(loads=[UNIFORM, {"member": "AB", "wx": "w"}], wind=None),
    "capacities": portal(SQUAT, [UNIFORM], Mb="Mb", wind="w*L/2"),
    "constant load": portal(SQUAT, [UNIFORM | {"constant": True}]),
    "rise": portal({"B": [0, "L/4"], "R": ["L/2", "L/4 + r"], "C": ["L", "L/4"]}, on("BR", "RC"), wind=None),
    "pitch": portal(SQUAT | {"R": ["L/2", "L/2 + L*tan(t)/2"]}, [{"node": "R", "Fy": "-2H"}]),
    "three spans": spans(["L", "a", "L"], *on("AB", "BC", "CD")),
    "overhang": spans(["L", "a"], *on("AB", "BC"), right=None),
    "point and uniform": beam("fixed", "roller", {"wy": "-w"}, {"at": "L/3", "Fy": "-P"}),
    "loads that pass": beam("fixed", "roller", {"at": "a", "Fy": "-P"}, {"at": "L/2", "Fy": "-P"}),
    "part of a span": beam("fixed", "roller", {"wy": "-w", "to": "a"}),
    "trapezium": beam("pinned", "roller", {"wy": ["-q", "-w"]}),
    "opposed loads": beam("fixed", None, {"node": "B", "Fy": "P - Q"}),
    "two bays": two_bays(UNIFORM, {"member": "CE", "wy": "-w"}),
}
WHOLE = ONE_RATIO | {
    "loads and capacities": portal(loads=[MIDSPAN], Mb="Mb"),
    "two bays, two capacities": two_bays(MIDSPAN, MIDSPAN | {"member": "CE"}, Mb="Mb"),
    "four loads": two_bays(MIDSPAN, {"member": "CE", "at": 3, "Fy": "-W"}, {"node": "E", "Fx": "-K"}),
    "constant and two growing": two_bays(MIDSPAN, {"member": "CE", "at": 4, "Fy": "-G", "constant": True}),
}
FREE_FRAMES = {
    "loads and lengths": portal(loads=[{"member": "BC", "fraction": 0.5, "Fy": "-V"}]),
    "capacities": portal(loads=[{"member": "BC", "at": "a", "Fy": "-V"}], Mb="Mb"),
    "unequal legs": portal(
        {"D": ["L", "h - g"]}, [{"member": "BC", "at": "L/3", "Fy": "-V"}], bases=("pinned", "fixed")
    ),
    "leaning leg": portal({"D": ["b", 0]}, [{"member": "BC", "at": "L/2", "Fy": "-V"}]),
    "gable": portal({"R": ["L/2", "r"]}, [{"node": "R", "Fy": "-V"}]),
    "pitch": portal({"R": ["L/2", "h + L*tan(t)/2"]}, [{"member": "BR", "at": "a", "Fy": "-V"}]),
    "two loads": beam("fixed", "roller", {"at": "a", "Fy": "-P"}, {"at": "b", "Fy": "-Q"}),
    "opposed loads": beam("fixed", "fixed", {"at": "L/3", "Fy": "P - Q"}, {"at": "2L/3", "M": "C"}, Mp_hogging="Mh"),
}
