import gc

from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
gc.set_threshold(100_000)


def pytest_collection_finish():
    """SymPy, numba and the tests themselves are millions of objects, which the collector need not visit again."""
    gc.freeze()
