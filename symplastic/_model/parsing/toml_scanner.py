"""A loose reading of TOML, for what its parser does not tell: the line of each key, and how to mend a slip."""

import json
import re
import tomllib
from collections.abc import Iterator
from typing import NamedTuple

_TOKEN = re.compile(
    r'''(?P<string>"""(?:\\.|[^\\])*?"{3,5}|\'\'\'.*?'{3,5}|"(?:\\.|[^"\\\n])*"|'[^'\n]*')'''
    r"""|(?P<curly>[“”„«][^“”»"\n]*[“”»"]|[‘’‚][^‘’'\n]*[‘’'])"""
    r"""|(?P<comment>\#[^\n]*)|(?P<mark>[][{}=,\n])|(?P<bare>[^][{}=,\n#"'“”„«‘’‚]+|.)""",
    re.DOTALL,
)


class Token(NamedTuple):
    kind: str
    text: str
    line: int
    is_value: bool
    path: str  # as in errors, such as loads[2].Fy


def tokens(text: str) -> Iterator[Token]:
    line, table, key, is_value, is_header = 1, "", "", False, False
    arrays: dict[str, int] = {}
    opened: list[tuple[str, int | None]] = []  # the path of each bracket, and for a list the entry reached
    for found in _TOKEN.finditer(text):
        kind, piece = found.lastgroup or "", found[0]
        if opened:
            base, entry = opened[-1]
        else:
            base, entry = table, None
        if kind in ("string", "curly", "bare") and not is_value:
            if kind == "bare":
                key += re.sub(r"\s*\.\s*", ".", piece.strip())
            else:
                key += piece[1:-1]
        if entry:
            path = f"{base}[{entry}]"
        elif is_header:
            path = key
        else:
            path = ".".join(filter(None, (base, key)))
        if piece == "[" and not is_value and not opened:
            is_header = True
        elif piece == "]" and is_header:
            if text.startswith("]]", found.start()):
                arrays[key] = arrays.get(key, 0) + 1
                path = f"{key}[{arrays[key]}]"
            table, key, is_header = path, "", False
        elif piece == "[" and is_value:
            opened.append((path, 1))
            key = ""
        elif piece == "{" and is_value:
            opened.append((path, None))
            key, is_value = "", False
        elif piece in "]}" and opened:
            opened.pop()
            is_value = True
        elif piece == "," and opened:
            opened[-1] = base, entry and entry + 1
            key, is_value = "", entry is not None
        elif piece == "\n" and not opened:
            key, is_value, is_header = "", False, False
        yield Token(kind, piece, line, is_value, path)
        is_value |= piece == "="
        line += piece.count("\n")


def key_lines(text: str) -> Iterator[tuple[str, int]]:
    for token in tokens(text):
        if token.text in "=]{":
            yield token.path, token.line
            yield re.split(r"[.[]", token.path)[0], token.line


def mended(text: str) -> str:
    """The text without the slips of a word processor or of habit, such as curly quotes, that have just one meaning."""
    return "".join(map(_mended, tokens(text)))


def with_quotes(text: str, line: int) -> str | None:
    """That line with its expressions in quotes, if it has any that lack them."""
    own = [token for token in tokens(text) if token.line == line and token.text != "\n"]
    pieces = [_quoted(token) for token in own]
    if pieces == [token.text for token in own]:
        return None
    return "".join(pieces).strip()


def _mended(token: Token) -> str:
    if token.kind == "curly":
        return json.dumps(token.text[1:-1], ensure_ascii=False)
    if token.kind != "bare":
        return token.text
    text = re.sub(r"[^\S\t]", " ", re.sub("[\u200b\ufeff]", "", token.text))
    if token.is_value:
        if text.strip().lower() in ("true", "false"):
            return text.lower()
        return re.sub("[−–]", "-", text)
    return re.sub(r"[^\s.]*[^\x00-\x7f][^\s.]*", lambda key: json.dumps(key[0], ensure_ascii=False), text)


def _quoted(token: Token) -> str:
    value = token.text.strip()
    if token.kind != "bare" or not token.is_value or not value:
        return token.text
    try:
        tomllib.loads(f"value = {value}")
    except ValueError:
        return token.text.replace(value, json.dumps(value, ensure_ascii=False))
    return token.text
