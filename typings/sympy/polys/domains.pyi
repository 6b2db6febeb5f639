from typing import Any

Domain: Any
