"""Handing results to a library through Arrow."""

import sys
from typing import TypeAlias

Capsules: TypeAlias = tuple[object, object]


class Exported:
    """Only an Arrow array, so that no library reads it as a NumPy array or a list instead."""

    def __init__(self, capsules: Capsules) -> None:
        self._capsules = capsules

    def __arrow_c_array__(self, requested_schema: object = None) -> Capsules:
        return self._capsules


def as_requested(capsules: Capsules, requested_schema: object) -> Capsules:
    """The interface lets a producer ignore a requested type, but PyArrow then fails to cast."""
    pyarrow = sys.modules.get("pyarrow")
    if requested_schema is None or pyarrow is None:
        return capsules
    cast: Capsules = pyarrow.array(Exported(capsules)).__arrow_c_array__(requested_schema)
    return cast
