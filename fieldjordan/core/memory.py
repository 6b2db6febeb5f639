"""Refusing work that cannot fit in memory. FLINT would abort the process, and NumPy would be killed."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from fieldjordan.core.builtin import is_built_in
from fieldjordan.core.errors import LimitError
from fieldjordan.core.field import Field, finite_order

#: Less than this is never refused, which spares small work the calls to the system.
_ALWAYS_FITS = 2**27
#: What an entry counts as where it is no machine integer.
_OTHER_BYTES = 16
_GROUPS, _OWN_GROUPS = Path("/sys/fs/cgroup"), Path("/proc/self/cgroup")


def _group_limits() -> Iterator[int]:
    """Yield the caps of the Linux control groups that hold this process, such as a container's or a batch job's."""
    for line in _OWN_GROUPS.read_text().splitlines():
        _, controllers, name = line.split(":", 2)
        group = Path(name.lstrip("/"))
        file = {"": "memory.max", "memory": "memory.limit_in_bytes"}.get(controllers)
        for level in (group, *group.parents) if file else ():
            with suppress(OSError, ValueError):  # The level is hidden, or its cap is "max".
                yield int((_GROUPS / controllers / level / str(file)).read_text())


def _available() -> int | None:
    """Return the bytes of the machine's memory, or of a cap on the process if that is lower."""
    bounds: list[int] = []
    with suppress(OSError):
        bounds += _group_limits()
    with suppress(AttributeError, ValueError, OSError):  # Windows has no such call.
        bounds.append(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"))
    with suppress(ImportError):
        import resource

        bounds += [resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA)]
    return min((bound for bound in bounds if bound > 0), default=None)


def most_entries(field: Field[Any] | None, size: int) -> int:
    """Return the entries that so many bytes hold. None stands for any field that the entries bring."""
    order = finite_order(field)
    if order == 2:
        return 8 * size
    if order is None or (order > 2**16 and not is_built_in(field)):
        return size // _OTHER_BYTES
    return size // next((k for k in (1, 2, 4, 8) if order <= 256**k), _OTHER_BYTES)


_MODULO = "Work modulo a prime, with A.over(GF(p)), or ask for elementary_divisors, which builds no basis"


def require_memory(size: int, what: str, way_out: str = _MODULO) -> None:
    """Raise if something of this many bytes cannot be stored."""
    available = _available() if size > _ALWAYS_FITS else None
    if available is not None and size > available:
        raise LimitError(
            f"{what} would need about {size / 2**30:.1f} GiB, and this process may have {available / 2**30:.1f} GiB."
            f" {way_out}"
        )
