"""Writing to the terminal."""

import sys


def show(text: str) -> None:
    try:
        print(text, flush=True)
    except UnicodeEncodeError:
        sys.stdout.buffer.write(f"{text}\n".encode(errors="replace"))


def complain(text: str) -> None:
    print("symplastic:", one_line(text), file=sys.stderr, flush=True)


def one_line(text: str) -> str:
    return "".join(character if character.isprintable() else ascii(character)[1:-1] for character in text)
