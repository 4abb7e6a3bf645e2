"""NumPy's structured arrays, declared as classes. Kernels, Python and mypy all see a row's fields by name."""

from typing import Annotated, Any, Protocol, Self, TypeVar, overload

import numpy as np

int16 = Annotated[int, np.int16]
int32 = Annotated[int, np.int32]
int64 = Annotated[int, np.int64]
float64 = Annotated[float, np.float64]
Row = TypeVar("Row", covariant=True)


class Rows(Protocol[Row]):
    """`rows[3].depth` is one field, and `rows["depth"]` a whole column."""

    def __len__(self) -> int: ...

    @overload
    def __getitem__(self, index: int) -> Row: ...

    @overload
    def __getitem__(self, index: str | slice | np.ndarray[Any, Any]) -> Any: ...


class Struct:
    dtype: np.dtype[Any]

    def __init_subclass__(cls) -> None:
        fields = [(name, kind.__metadata__[0]) for name, kind in cls.__annotations__.items()]
        assert not any(hasattr(np.record, name) for name, _ in fields), "NumPy's attribute would hide the field"
        cls.dtype = np.dtype((np.record, np.dtype(fields, align=True)))

    @classmethod
    def zeros(cls, count: int) -> Rows[Self]:
        rows: Any = np.zeros(count, cls.dtype)
        return rows  # type: ignore[no-any-return]
