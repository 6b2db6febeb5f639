from typing import Any

FiniteExtension: Any
