"""Refusing work that cannot fit in memory. FLINT would abort the process, and NumPy would be killed."""

import os
from contextlib import suppress

from fieldjordan.core.errors import LimitError

#: Less than this is never refused, which spares small work the calls to the system.
_ALWAYS_FITS = 2**27


def _available() -> int | None:
    """Return the bytes of the machine's memory, or of the process's limit if that is lower."""
    bounds = []
    with suppress(AttributeError, ValueError, OSError):  # Windows has no such call.
        bounds.append(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"))
    with suppress(ImportError):
        import resource

        bounds += [resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA)]
    return min((bound for bound in bounds if bound > 0), default=None)


def require_memory(size: int, what: str) -> None:
    """Raise if something of this many bytes cannot be stored."""
    available = _available() if size > _ALWAYS_FITS else None
    if available is not None and size > available:
        raise LimitError(
            f"{what} would need about {size / 2**30:.1f} GiB, and this process may have {available / 2**30:.1f} GiB."
            " Work modulo a prime, with A.over(GF(p)), or ask for elementary_divisors, which builds no basis"
        )
