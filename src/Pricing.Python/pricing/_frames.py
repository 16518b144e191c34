"""DataFrames as the tables that the tool's readers take, and its records as DataFrames."""

from __future__ import annotations

import datetime
import decimal
from typing import Any

import numpy as np
import pandas as pd

from ._native import decode

_FRACTIONAL = (float, np.floating, decimal.Decimal)


def text(value: Any) -> str:
    """A value as a user would type it. A missing one is empty."""
    if isinstance(value, str):
        return value
    if pd.isna(value) is True:
        return ""
    if isinstance(value, (datetime.datetime, np.datetime64)):
        return str(value).removesuffix(" 00:00:00")
    return str(value)


def to_table(frame: pd.DataFrame) -> list[dict[str, Any]]:
    """The frame's columns. A level of its index that has a name is a column too."""
    levels = [frame.index.get_level_values(i) for i, name in enumerate(frame.index.names) if name is not None and name not in frame.columns]
    return [_to_column(level.name, level) for level in levels] + [_to_column(name, cells) for name, cells in frame.items()]


def _to_column(name: Any, cells: pd.Series | pd.Index) -> dict[str, Any]:
    """Floats go as numbers, and all else as text. So a long integer, such as an id, keeps its digits."""
    if pd.api.types.is_float_dtype(cells.dtype):
        return {"name": text(name), "numbers": cells.to_numpy(np.float64, na_value=np.nan)}
    values = cells.tolist()
    numbers = np.array([value if isinstance(value, _FRACTIONAL) else np.nan for value in values], dtype=np.float64)
    return {"name": text(name), "numbers": numbers, "texts": [text(value) for value in values]}


def to_frame(records: dict[str, Any], source: Any) -> pd.DataFrame:
    """A command's records. If they answer the rows of a DataFrame, they take its index, and a last record of totals is "total"."""
    frame = pd.DataFrame({column["name"]: _from_column(column) for column in records["columns"]})
    lines = decode(records["lines"])
    rows = lines[~np.isnan(lines)].astype(int) - 1
    if isinstance(source, pd.DataFrame) and len(rows) > 0:
        index = source.index[rows]
        frame.index = index.append(pd.Index(["total"] * (len(lines) - len(rows)), name=index.name)) if len(rows) < len(lines) else index

        # pandas finds a name ambiguous if both a column and the index have it.
        return frame.drop(columns=frame.columns.intersection(frame.index.names))
    return frame


def _from_column(column: dict[str, Any]) -> Any:
    numbers = decode(column["numbers"])
    if column["texts"] is None:
        return numbers
    return np.where(np.isnan(numbers), np.array(column["texts"], dtype=object), numbers)
