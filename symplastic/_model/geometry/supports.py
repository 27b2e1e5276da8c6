"""Supports that may have been meant as pins in the frame."""

from ..._errors import warn
from ..model import Model


def warn_of_hinges(model: Model) -> None:
    for node, typed in model.origin.tables["supports"].items():
        if not isinstance(typed, str) or "hinge" not in typed.lower():
            continue
        members = [m for m in model.members.values() if node in m.every_node and not m.is_bar]
        ending = [member.name for member in members if node in member.nodes]
        if len(members) < 2 and len(ending) == len(members):
            continue
        how = (
            f'give {ending[0]} the key pinned = ["{node}"]'
            if ending
            else f'end a member there, with pinned = ["{node}"]'
        )
        warn(
            f'"{typed}" is read as a pinned support that holds {node} to the ground; if that is meant, write '
            f'{node} = "pinned". For a pin between the members at {node}, remove this support and {how}',
            f"supports.{node}",
        )
