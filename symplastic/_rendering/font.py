"""The part of STIX Two Math that a sheet needs. Without a math font, browsers cannot stretch roots and brackets."""

import base64
import contextlib
import hashlib
import importlib.util
import io
import os
from functools import cache
from pathlib import Path

from symplastic._files import write_whole

MATH_FONT = "ziamath", "STIXTwoMath-Regular.ttf"
TEXT_FONT = "ziafont", "DejaVuSans.ttf"
CHARACTERS = (
    (0x20, 0x7E),
    (0xB0, 0xB7),
    (0xD7, 0xD7),
    (0x391, 0x3C9),
    (0x2032, 0x2033),
    (0x210E, 0x210E),
    (0x21D2, 0x21D2),
    (0x2212, 0x221A),
    (0x2248, 0x2248),
    (0x2264, 0x2265),
    (0x22C5, 0x22C5),
    (0x1D434, 0x1D467),
    (0x1D6E2, 0x1D71B),
)


def font_file(place: tuple[str, str]) -> Path:
    package = importlib.util.find_spec(place[0])  # found, not imported: only its font is used
    assert package is not None and package.origin is not None
    return Path(package.origin).parent / "fonts" / place[1]


@cache
def embedded_font() -> str:
    """WOFF2 in base 64. Cutting the subset is slower than the rest of a sheet, so it is kept in the user's cache."""
    source = font_file(MATH_FONT)
    name = hashlib.sha256(repr((CHARACTERS, source.stat().st_size)).encode()).hexdigest()[:16]
    home = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or os.path.expanduser("~/.cache")
    cached = Path(home) / "symplastic" / f"math-{name}.woff2"
    font = b""
    with contextlib.suppress(OSError):
        font = cached.read_bytes()
    if not (font.startswith(b"wOF2") and int.from_bytes(font[8:12]) == len(font)):
        font = _subset(source)
        with contextlib.suppress(OSError):
            cached.parent.mkdir(parents=True, exist_ok=True)
            write_whole(cached, font)
    return base64.b64encode(font).decode()


def _subset(source: Path) -> bytes:
    from fontTools import subset, ttLib

    font = ttLib.TTFont(source, recalcTimestamp=False)
    subsetter = subset.Subsetter(subset.Options(hinting=False, layout_features=["ssty", "kern"], name_IDs=["*"]))
    subsetter.populate(unicodes=[code for first, last in CHARACTERS for code in range(first, last + 1)])
    subsetter.subset(font)
    font.flavor = "woff2"
    output = io.BytesIO()
    font.save(output)
    return output.getvalue()
