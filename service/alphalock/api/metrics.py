"""Prometheus metrics, summed over all workers of one server.

Each worker counts in its own row of shared memory, which its successor takes over. So counting needs no disk and no
lock between processes, and a worker's death loses nothing.
"""

import mmap
import threading
from bisect import bisect_left
from collections.abc import Iterator, Sequence

import numpy as np
from prometheus_client import CollectorRegistry, generate_latest
from prometheus_client.metrics_core import CounterMetricFamily, HistogramMetricFamily, Metric
from prometheus_client.registry import Collector

MAX_WORKERS = 256
UNKNOWN_ROUTE = "unknown"

_ROWS = 2 * MAX_WORKERS  # During a reload, old and new workers run side by side.
_BOUNDS = (0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1.0, 2.5, 5.0, 10.0, 30.0, 60.0, float("inf"))
_STATUSES = (200, 201, 202, 204, 304, 400, 401, 403, 404, 405, 406, 409, 413, 415, 422, 429, 500, 503, "other")

# A route's cells: a count for each bound, then one for each status, then the sum of its durations.
_STATUS_CELL = {status: len(_BOUNDS) + index for index, status in enumerate(_STATUSES)}
_SUM_CELL = len(_BOUNDS) + len(_STATUSES)
_CELLS = _SUM_CELL + 1


class Metrics(Collector):
    """Make it before forking, and give each worker a `row` that no other living worker has."""

    def __init__(self, routes: Sequence[str]) -> None:
        self.row = 0
        self._routes = {route: index for index, route in enumerate([*routes, UNKNOWN_ROUTE])}
        self._cells = memoryview(mmap.mmap(-1, _ROWS * len(self._routes) * _CELLS * 8)).cast("d")
        self._lock = threading.Lock()

    def count(self, route: str, status: int, seconds: float) -> None:
        start = (self.row % _ROWS * len(self._routes) + self._routes[route]) * _CELLS
        with self._lock:
            self._cells[start + bisect_left(_BOUNDS, seconds)] += 1
            self._cells[start + _STATUS_CELL.get(status, _STATUS_CELL["other"])] += 1
            self._cells[start + _SUM_CELL] += seconds

    def text(self) -> bytes:
        registry = CollectorRegistry()
        registry.register(self)
        return generate_latest(registry)

    def collect(self) -> Iterator[Metric]:
        requests = CounterMetricFamily("alphalock_requests", "Requests answered.", labels=["route", "status"])
        durations = HistogramMetricFamily("alphalock_request_duration_seconds", "Time to answer.", labels=["route"])
        totals = np.asarray(self._cells).reshape(_ROWS, len(self._routes), _CELLS).sum(axis=0)
        for route, cells in zip(self._routes, totals, strict=True):
            for status, cell in _STATUS_CELL.items():
                if cells[cell]:
                    requests.add_metric([route, str(status)], cells[cell])
            if cells.any():
                bounds = [str(bound).replace("inf", "+Inf") for bound in _BOUNDS]
                buckets = list(zip(bounds, cells[: len(_BOUNDS)].cumsum(), strict=True))
                durations.add_metric([route], buckets, cells[_SUM_CELL])
        yield requests
        yield durations
