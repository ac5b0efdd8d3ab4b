"""Generated plants with components, and what components cost in time.

python -m benchmarks.components [COUNT [FIRST_SEED]]
python -m benchmarks.components --speed
"""

import subprocess
import sys
from collections import Counter
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import yaml

import evapflow
from benchmarks.common import ROOT, hardware, seconds, verdict
from benchmarks.plants.chemistry import gaps_to_phreeqc, generate, worst_balance


def convergence(count: int = 500, first: int = 0) -> bool:
    solved, balance, gaps = Counter[str](), 0.0, []
    for seed in range(first, first + count):
        family, case = generate(seed)
        try:
            result = evapflow.load(case).simulate().to_dict()
        except (evapflow.CaseError, evapflow.SolveError) as error:
            print(f"{seed} ({family}): {error}", flush=True)
            continue
        solved[family] += 1
        balance = max(balance, worst_balance(result))
        if case["liquor"] == "brine":
            gaps.append(gaps_to_phreeqc(result))
    print(dict(solved))
    bpe, index = map(max, zip(*gaps, strict=True))
    checks = [
        verdict("Solved, %", 100 * solved.total() / count, least=99),
        verdict("Widest gap of a component in a unit", balance, most=1e-8),
        verdict(f"Of {len(gaps)} brine plants, the worst BPE against PHREEQC, K", bpe, most=0.1),
        verdict("And the worst saturation index", index, most=0.05),
    ]
    return all(checks)


def speed() -> bool:
    salting = yaml.safe_load((ROOT / "examples" / "zero-liquid-discharge.yaml").read_text())
    clear = {key: salting[key] for key in ("liquor", "steam", "train")}
    clear |= {"feed": salting["feed"] | {"solids": "5 %"}, "product": {"solids": "20 %"}}
    checks = []
    for name, brine in (("A clear brine", clear), ("A salting brine", salting)):
        nacl = brine | {"liquor": "nacl"}
        nacl["feed"] = {"solids": "19 %"} | {
            k: v for k, v in brine["feed"].items() if k != "analysis"
        }
        if "units" in nacl:
            nacl["units"] = nacl["units"] | {"purge": {"type": "sink", "flow": "0.7 t/h"}}
        times = [[_run(case) for case in (brine, nacl)] for _ in range(5)]
        ratio = median(one / other for one, other in times)
        checks.append(verdict(f"{name} against nacl, `evapflow run`", ratio, most=5))
    return all(checks)


def _run(case: dict) -> float:
    with TemporaryDirectory() as folder:
        (path := Path(folder, "case.yaml")).write_text(yaml.safe_dump(case))
        command = [sys.executable, "-m", "evapflow", "run", str(path)]
        return seconds(partial(subprocess.run, command, check=True, capture_output=True))


if __name__ == "__main__":
    print(hardware())
    arguments = sys.argv[1:]
    sys.exit(not (speed() if arguments == ["--speed"] else convergence(*map(int, arguments))))
