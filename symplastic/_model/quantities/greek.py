"""The Greek letters, by their names."""

_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    "varsigma sigma tau upsilon phi chi psi omega"
)
GREEK = {name: chr(ord("α") + place) for place, name in enumerate(_NAMES.split())}
GREEK |= {name.title(): GREEK[name].upper() for name in ("gamma", "delta", "theta", "lambda", "sigma", "phi", "omega")}
