import importlib
import os
import sys
import time

from benchmarks import measure

if __name__ == "__main__":
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its bytecode, as the peers do
    names = [argument for argument in sys.argv[1:] if argument != "--cpu"]
    if "--cpu" in sys.argv:
        measure.clock = measure.processor_time
    for name in names or ("startup", "engine", "workbooks", "batch", "weather"):
        start = time.perf_counter()
        importlib.import_module(f"benchmarks.{name}").main()
        print(f"      ({name} took {time.perf_counter() - start:.0f} s)", flush=True)
