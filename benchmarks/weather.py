"""Time and peak memory of reading hourly weather, beside pandas' plain reading and averaging of the same file.

python -m benchmarks.weather
"""

import io
import time
import tracemalloc
from collections.abc import Callable

import pandas as pd

from tests.support.known_weather import days, hours, plain
from xlcalc.climate.formats.weather import parse_weather


def _by_pandas(data: bytes) -> object:
    frame = pd.read_csv(io.BytesIO(data), skiprows=1, index_col=0, parse_dates=True)
    return frame.groupby(frame.index.month).mean()


def _by_xlcalc(data: bytes) -> object:
    return parse_weather(data, "hours.csv")


def _seconds(read: Callable[[bytes], object], data: bytes) -> float:
    times = []
    for _ in range(3):
        start = time.process_time()
        read(data)
        times.append(time.process_time() - start)
    return min(times)


def main() -> None:
    print("years   rows  seconds  × pandas  peak MB")
    for years in (1, 5, 10, 20):
        frame = hours(days("2000-01-01", f"{1999 + years}-12-31")).round(2)
        data = plain(frame).encode()
        own, peer = _seconds(_by_xlcalc, data), _seconds(_by_pandas, data)
        tracemalloc.start()
        _by_xlcalc(data)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        print(f"{years:5} {len(frame):6} {own:8.2f} {own / peer:9.0f} {peak / 1e6:8.0f}")


if __name__ == "__main__":
    main()
