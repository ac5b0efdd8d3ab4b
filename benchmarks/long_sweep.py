"""A long sweep as a whole command: its memory, and what a second core gains.

python -m benchmarks.long_sweep [FRACTION]    (a fraction of the full size, to try it out)
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from benchmarks.common import grid, hardware, train, verdict


def command(points: int, workers: int) -> tuple[float, float]:
    """Seconds and peak MB of a whole `evapflow sweep` of 7 effects that writes a CSV file."""
    with tempfile.TemporaryDirectory() as folder:
        case, out = Path(folder, "case.json"), Path(folder, "rows.csv")
        case.write_text(json.dumps(train() | {"sweep": grid(points)}))
        options = ["--out", str(out), "--workers", str(workers), "--json"]
        start = time.perf_counter()
        child = subprocess.Popen(
            [sys.executable, "-m", "evapflow", "sweep", case, *options], stdout=subprocess.PIPE
        )
        _, status, usage = os.wait4(child.pid, 0)
        spent = time.perf_counter() - start
        assert status == 0
        assert json.loads(child.communicate()[0])["counts"] == {"solved": points}
    print(f"{points:,} points on {workers} of the cores take {spent:.1f} s.")
    return spent, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def memory(points: int) -> bool:
    return verdict("Peak memory, MB", command(points, 1)[1], most=1000)


def more_cores(points: int) -> bool:
    """The median of three pairs, since a machine's own speed drifts over minutes."""
    ratios = [command(points, 1)[0] / command(points, 2)[0] for _ in range(3)]
    return verdict("Two cores, times faster", median(ratios), least=1.6)


if __name__ == "__main__":
    print(hardware())
    fraction = float(sys.argv[1]) if sys.argv[1:] else 1
    sizes = {memory: 1_000_000, more_cores: 4_000_000}
    met = [measure(100 * max(1, round(size * fraction / 100))) for measure, size in sizes.items()]
    sys.exit(not all(met))
