from typing import Any

DomainMatrix: Any
