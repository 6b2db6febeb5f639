"""The search for every case: from each variety to those on its border, by falling dimension."""

from collections.abc import Iterable
from heapq import heappop, heappush

from fieldjordan.cases.charts import Chart
from fieldjordan.cases.strata import Stratum
from fieldjordan.core.progress import report
from fieldjordan_domains.varieties import is_possible, whole_space


def find_strata(charts: Iterable[Chart]) -> list[Stratum]:
    """Return the varieties that lie in no larger one of their structure."""
    found: dict[tuple[str, ...], Stratum] = {}
    for chart in charts:
        for stratum in _strata_of(chart):
            found.setdefault(stratum.prime.key, stratum)
    return list(found.values())


def _strata_of(chart: Chart) -> list[Stratum]:
    """A case lies on the border of a larger case, so the larger ones are all known when its turn comes."""
    whole, work = whole_space(chart.space), chart.space.work
    waiting = [(-whole.dimension, whole.key, whole)]
    seen = {whole.key}
    kept: list[Stratum] = []
    while waiting:
        prime = heappop(waiting)[-1]
        if any(f in prime for f in chart.nonzero) or not is_possible(prime):
            continue
        above = {s.structure for s in kept if s.prime.dimension > prime.dimension and prime.lies_in(s.prime)}
        stratum = Stratum(chart, prime, above)
        if stratum.structure in above:
            continue
        kept.append(stratum)
        for border in stratum.borders():
            if border.key not in seen:
                seen.add(border.key)
                heappush(waiting, (-border.dimension, border.key, border))
            report("Cases, in steps of the limit", work.spent, work.limit)
    return kept
