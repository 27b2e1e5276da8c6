"""The calculation sheet that callers hold."""

import os
import re
from collections.abc import Callable
from pathlib import Path

from symplastic._derivation.document.items import Document, drawings_in
from symplastic._derivation.document.shapes import Drawing
from symplastic._derivation.wording import has_wording, wording_from
from symplastic._rendering.formats import file_contents

from ._errors import located
from ._files import make_folder, write_file

Folder = str | os.PathLike[str] | None


class Figure:
    """One of a sheet's `figures`."""

    def __init__(self, name: str, drawing: Drawing) -> None:
        self.name = name
        self._drawing = drawing

    def svg(self) -> str:
        from symplastic._rendering.svg import svg

        return str(svg(self._drawing, is_alone=True)) + "\n"

    def tikz(self) -> str:
        """A tikzpicture, to \\input."""
        from symplastic._rendering.glyphs import with_glyphs_defined
        from symplastic._rendering.tikz import tikz

        return with_glyphs_defined(tikz(self._drawing) + "\n")

    def __repr__(self) -> str:
        return f"<Figure {self.name}>"

    def _repr_svg_(self) -> str:
        return self.svg()


class Sheet:
    """A sheet, from the `sheet` method of a result or the like. It displays in a notebook.

    `templates` is a folder whose templates replace the built-in ones. A `fragment` goes inside a document of your own.
    """

    def __init__(self, derive: Callable[[], Document]) -> None:
        self._derive, self._document = derive, derive()

    @property
    def figures(self) -> tuple[Figure, ...]:
        """In order, with names that suit files."""
        figures = []
        for number, (heading, drawing) in enumerate(drawings_in(self._document), 1):
            words = "-".join(re.findall("[a-z0-9]+", heading.lower()))
            figures.append(Figure(f"{number:02}-{words[:40]}".rstrip("-"), drawing))
        return tuple(figures)

    def html(self, *, templates: Folder = None, fragment: bool = False) -> str:
        """One page that needs no network and no JavaScript."""
        from symplastic._rendering.html import html_page

        return html_page(self._in_wording_of(templates), _folder(templates), fragment)

    def latex(self, *, templates: Folder = None, fragment: bool = False) -> str:
        """A document for pdflatex."""
        from symplastic._rendering.latex import latex_page

        return latex_page(self._in_wording_of(templates), _folder(templates), fragment, Path())

    def markdown(self, *, templates: Folder = None, fragment: bool = False) -> str:
        """For pandoc, which can turn it into a Word file."""
        from symplastic._rendering.markdown import markdown_page

        return markdown_page(self._in_wording_of(templates), _folder(templates), fragment)

    def pdf(self, *, templates: Folder = None) -> bytes:
        """It needs a TeX engine, or a browser of the Chromium family."""
        from symplastic._rendering.pdf import pdf_of

        return pdf_of(self._in_wording_of(templates), _folder(templates))

    def save(self, path: str | os.PathLike[str], *, templates: Folder = None, fragment: bool = False) -> None:
        """Write it as `.html`, `.pdf`, `.tex` or `.md`. If that fails, an existing file is left as it was."""
        document = self._in_wording_of(templates)
        with located(file=os.fspath(path)):
            data = file_contents(document, Path(path), _folder(templates), fragment)
        write_file(Path(path), data)

    def save_figures(self, folder: str | os.PathLike[str]) -> list[Path]:
        """Write each figure as `.svg` and as `.tikz`, and return their paths."""
        files = {}
        for figure in self.figures:
            files[Path(folder, f"{figure.name}.svg")] = figure.svg()
            files[Path(folder, f"{figure.name}.tikz")] = figure.tikz()
        make_folder(Path(folder))
        for path, text in files.items():
            write_file(path, text.encode())
        return list(files)

    def __repr__(self) -> str:
        return f"<Sheet {self._document.title!r}>"

    def _repr_html_(self) -> str:
        return self.html(fragment=True)

    def _in_wording_of(self, templates: Folder) -> Document:
        """Derive the document again if the user changes its wording, for the words affect the layout."""
        folder = _folder(templates)
        if folder is None or not has_wording(folder):
            return self._document
        with wording_from(folder):
            return self._derive()


def _folder(templates: Folder) -> Path | None:
    if templates is None:
        return None
    return Path(templates)
