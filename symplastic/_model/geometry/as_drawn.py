"""The steps from the typed frame to the drawn one, in order."""

from symplastic._errors import warn
from symplastic._model.frame.model import Model

from .joining import check_connected, joined, near_misses, warn_of_crossings, warn_of_hinges, warn_of_near_misses
from .load_places import with_loads_at_ends
from .meshes import with_meshes_merged
from .noise import without_noise
from .plan import plans_of
from .runs import straight_runs
from .straightening import straightened

MOST_CHANGES_TO_TELL = 6


def as_drawn(model: Model) -> Model:
    """With `straighten` off, members are still joined to the nodes that lie exactly on them."""
    if model.straighten:
        model = without_noise(model)
    plans = plans_of(model)
    misses: dict[str, str] = {}
    if plans:
        model = joined(model, plans)
        warn_of_hinges(model)
    if len(plans) == 1:  # with free symbols, what crosses or touches is not known
        warn_of_crossings(model, plans[0])
        misses = near_misses(model, plans[0])
        warn_of_near_misses(misses)
    check_connected(model, misses)
    if plans and model.straighten:
        runs = list(straight_runs(model, plans))
        model = with_meshes_merged(with_loads_at_ends(straightened(model, plans[0], runs), plans), runs)
        _warn_of_changes(model)
    return model


def _warn_of_changes(model: Model) -> None:
    """Joining and merging move nothing, so they are told only on the sheet."""
    changes = [each for each in model.adjustments if each.moves_something]
    for change in changes[:MOST_CHANGES_TO_TELL]:
        warn(f'{change.message} To keep what was typed, put "straighten = false" at the top of the file', change.key)
    untold = changes[MOST_CHANGES_TO_TELL:]
    if untold:
        warn(f"{len(untold)} more changes of this kind are listed on the sheet and in the JSON", untold[0].key)
