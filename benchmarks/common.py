"""What the benchmarks share: the plants, the clock and the verdict."""

import os
import platform
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

from threadpoolctl import threadpool_limits

ROOT = Path(__file__).resolve().parent.parent
RELEASE_1 = "9d70669"

_COLD_SIMULATE = """
import sys, timeit, evapflow
def cold(): evapflow.load(sys.argv[1]).simulate().to_dict()
cold()
print(timeit.timeit(cold, "import gc; gc.enable()", number=12) / 12)
"""


def train(effects: int = 7) -> dict[str, Any]:
    """A forward-feed sugar-like duty that works with up to 40 effects.

    Over a wider fall in temperature, the liquor's own flashing would outdo so long a train's duty.
    """
    return {
        "liquor": {
            "bpe": {"unit": "K", "polynomial": [0, 1.78, 6.22]},
            "cp": {"unit": "kJ/kg/K", "polynomial": [4.19, -2.35]},
        },
        "feed": {"flow": "20 kg/s", "solids": "3 %", "temperature": "90 degC"},
        "product": {"solids": "25 %"},
        "steam": {"temperature": "100 degC"},
        "train": {"effects": effects, "U": "2000 W/m2/K", "last_effect": {"pressure": "35 kPa"}},
    }


def grid(points: int) -> dict[str, Any]:
    """A sweep of `train` over a multiple of 100 points."""
    return {
        "feed.flow": {"from": "18 kg/s", "to": "22 kg/s", "points": points // 100},
        "steam.temperature": {"from": "96 degC", "to": "104 degC", "points": 100},
    }


def seconds(work: Callable[[], object], repeats: int = 1) -> float:
    """The median wall time of some work."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return median(times)


@contextmanager
def release_1() -> Iterator[Path]:
    """A folder that holds release 1, from the repository's history."""
    with TemporaryDirectory() as folder:
        archive = Path(folder, "release.tar")
        subprocess.run(["git", "archive", "--output", archive, RELEASE_1], cwd=ROOT, check=True)
        shutil.unpack_archive(archive, folder)
        yield Path(folder)


def python_in(folder: Path, *arguments: str | Path) -> str:
    """What Python prints when it is run with the evapflow of a folder, keeping its bytecode."""
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    environment["PYTHONPATH"] = str(folder)
    return subprocess.check_output([sys.executable, "-P", *arguments], env=environment, text=True)


def cold_simulate(folder: Path, case_path: Path) -> float:
    """Seconds from a case file to its whole result, once the libraries are loaded. It is a mean,
    so that it counts the collection of garbage, which comes only now and then."""
    return float(python_in(folder, "-c", _COLD_SIMULATE, case_path))


def on_one_core() -> None:
    threadpool_limits(1)  # threads that have started already are not held to the core
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])


def verdict(what: str, figure: float, *, least: float = 0, most: float = float("inf")) -> bool:
    met = least <= figure <= most
    target = f"at least {least:g}" if least else f"at most {most:g}"
    target += f" and at most {most:g}" if least and most < float("inf") else ""
    print(f"{what}: {figure:.4g} (target: {target}) {'met' if met else 'MISSED'}")
    return met


def hardware() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    processor = f"{len(names)} cores of {names[0]}" if names else platform.processor()
    return f"{processor}, Python {platform.python_version()}"
