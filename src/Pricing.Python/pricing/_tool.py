"""Turns a Python call into a command line, on which DataFrames and markets stand in place of files."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping
from typing import Any, Union

import pandas as pd

from . import _frames
from ._native import Job, Kept, warn

Path = Union[str, "os.PathLike[str]"]
Table = Union[pd.DataFrame, Path]

# Notes that report no trouble: how well the marks were met, and the terms of a ladder.
_ROUTINE = re.compile(r"((\w+ )?marks|payoff|as of|expiry|forwards|discount factor|correlation|interval): (?!warning)")

_NUMBER = re.compile(r"[-+.\de]+%?")


def call(operation: str, command: str, files: Iterable[Table], options: Mapping[str, Any]) -> Job:
    """Runs a command, and warns of its notes."""
    line = _CommandLine(command)
    for file in files:
        line.add_file(file)
    for name, value in options.items():
        line.add_option(name.rstrip("_"), value)
    job = Job(operation, arguments=line.arguments, tables=line.tables, markets=line.markets)
    warn_of_notes(job)
    return job


def warn_of_notes(job: Job) -> None:
    """Passes on what the tool would write to standard error."""
    for note in job.reply["notes"]:
        if not _ROUTINE.match(note):
            warn(note)


class _CommandLine:
    def __init__(self, command: str) -> None:
        self.arguments = [str(command)]
        self.tables: dict[str, Any] = {}
        self.markets: dict[str, Kept] = {}

    def add_file(self, file: Table) -> None:
        if not isinstance(file, (pd.DataFrame, str, os.PathLike)):
            raise ValueError(f"a table is a {type(file).__name__}, but must be a DataFrame or a path.")
        word = self._word("DataFrame", file)
        self.arguments.append(os.path.join(os.curdir, word) if word.startswith("-") else word)

    def add_option(self, name: str, value: Any) -> None:
        if name in ("out", "format", "help"):
            raise ValueError(f"{name} is not an option here. Save the DataFrame with pandas, or call pricing.usage(command) for help.")
        flag = "--" + name.replace("_", "-")
        if pd.api.types.is_bool(value):
            self.arguments += [flag] if value else []
        elif value is not None:
            for word in self._words(name, value):
                self.arguments += [flag, word]

    def _words(self, name: str, value: Any) -> list[str]:
        """A list of numbers is one value between commas. Any other list, or a dict, repeats its option."""
        if isinstance(value, Mapping):
            return [f"{ours}={theirs}" for ours, theirs in value.items()]
        values = list(value) if pd.api.types.is_list_like(value) and not isinstance(value, pd.DataFrame) else [value]
        words = [self._word(name, each) for each in values]
        return [",".join(words)] if words and all(_NUMBER.fullmatch(word) for word in words) else words

    def _word(self, name: str, value: Any) -> str:
        label = f"<{name}>"
        while label in self.tables or label in self.markets:
            label += "'"
        if isinstance(value, pd.DataFrame):
            self.tables[label] = _frames.to_table(value)
        elif isinstance(value, Kept):
            self.markets[label] = value
        else:
            return os.fsdecode(value) if isinstance(value, os.PathLike) else str(value)
        return label
