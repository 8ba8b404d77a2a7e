"""module.py PACKAGE_FOLDER [COMMAND DECK OPTION...]

Does with the Python module what that command line does, and prints the seconds that it took. With
no command, it prints those of the import. The second number is the count of refusals, as peers give.
"""

import sys
import time
import warnings
from pathlib import Path
from typing import Any

import numpy  # noqa: F401 - its import is not ours to time


def keywords_from(words: list[str]) -> dict[str, Any]:
    """`-o` takes a file, and any other option a number or nothing."""
    keywords: dict[str, Any] = {}
    for word, following in zip(words, [*words[1:], "-"], strict=False):
        if word == "-o":
            Path(following).unlink(missing_ok=True)
            keywords["output"] = following
        elif word.startswith("--"):
            keywords[word[2:].replace("-", "_")] = following.startswith("-") or float(following)
    return keywords


def main(folder: str, *command: str) -> None:
    sys.path.insert(0, folder)
    start = time.perf_counter()
    import deckmesh

    if command:
        job, deck, *options = command
        keywords = keywords_from(options)
        warnings.simplefilter("ignore")
        start = time.perf_counter()
        getattr(deckmesh.load(deck), job)(**keywords)
    print(time.perf_counter() - start, 0)


if __name__ == "__main__":
    main(*sys.argv[1:])
