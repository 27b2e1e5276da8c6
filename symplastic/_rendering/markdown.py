"""A sheet as Markdown for pandoc: one file, with TeX mathematics and its pictures inside it."""

import base64
import re
from pathlib import Path

from symplastic._derivation.document.items import Document
from symplastic._derivation.document.shapes import Drawing
from symplastic._derivation.notation.inline import Text
from symplastic._derivation.notation.maths import Math

from .characters import printable
from .environment import environment, filled, kind
from .logo import logo_uri
from .png import png
from .tex_maths import tex


def markdown_file(document: Document, templates: Path | None, is_fragment: bool, destination: Path) -> bytes:
    return markdown_page(document, templates, is_fragment).encode()


def markdown_page(document: Document, folder: Path | None, is_fragment: bool) -> str:
    pictures: list[str] = []

    def picture(drawing: Drawing) -> str:
        """Its data go at the end, out of a reader's way."""
        pictures.append(f"data:image/png;base64,{base64.b64encode(png(drawing)).decode()}")
        return f"[figure-{len(pictures)}]"

    templates = environment(folder)
    templates.filters |= {"plain": escaped, "text": _text, "display": _maths, "picture": picture, "kind": kind}
    logo = logo_uri(document.logo)
    return filled(
        templates, folder, "sheet.md.j2", document=document, logo=logo, pictures=pictures, is_fragment=is_fragment
    )


def escaped(text: str, is_first: bool = True) -> str:
    """Nothing in it can start markup, wherever it stands."""
    text = re.sub(
        r"[][\\`*_{}<>#|$~^&@!]|(?<=[-.])[-.]|(?<=:)[:/]", r"\\\g<0>", re.sub(r"[^\S\u00a0]+", " ", printable(text))
    )
    if is_first:
        return re.sub(r"^( ?(?:\(?\w{1,9}(?=[.)](?: |$)))?)([-+:%=.)])", r"\1\\\2", text)
    return text


def _text(text: Text) -> str:
    """Pandoc does not see the end of mathematics that has a digit straight after it."""
    joined = ""
    for place, item in enumerate(text):
        if isinstance(item, str):
            joined += escaped(item, is_first=not any(text[:place]))
        else:
            joined += f"\0{_maths(item, stacked=False)}\0"
    return re.sub(r"\0(?=[0-9\0])", "\u2060", joined).replace("\0", "")


def _maths(math: Math, stacked: bool = True) -> str:
    return f"${tex(math, stacked).strip()}$"
