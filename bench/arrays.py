"""The array types that the benchmarks pass around."""
from typing import Any, Callable

from numpy.typing import NDArray

Array = NDArray[Any]
Scene = tuple[Array, Array]
Detector = Callable[[Array], Array]
Figures = dict[str, float]
