"""Measures every speed and memory target in one run, and prints a Markdown table."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from simpy_baseline import actions_per_second

SIZES = ["2^40", "2^2^12", "2^2^24", "2^2^48"]
NO_CD = "[[sweep]]\nalgorithm = 'las-vegas-no-cd'\nconstants = 'lean'\n"
EVEN = NO_CD + "n = '2^40'\ntrials = 1_500_000\n"
UNEVEN = (
    f"{NO_CD}n = 2\ntrials = 500_000\n"
    f"{NO_CD}n = 20_000\nengine = 'device'\ntrials = 80\n"
    f"{NO_CD}n = '2^2^30'\ntrials = 100_000\n"
)
START_UP = "[[sweep]]\nalgorithm = 'las-vegas-sender-cd'\nn = 100\ntrials = 1\n"
MILLION_DEVICES = NO_CD + "n = 1e6\nengine = 'device'\ntrials = 1\n"


@dataclass
class Rate:
    measured: float
    generator_alone: float


@dataclass
class Usage:
    seconds: float
    peak_bytes: float


def bench(name: str, *cases: str) -> list[list[str]]:
    command = ["cargo", "bench", "--locked", "--quiet", "-p", "elect-bench", "--bench", name]
    command += ["--", *cases]
    lines = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    return [line.split("\t") for line in lines.splitlines()]


def engine_rates(*cases: str) -> dict[str, Rate]:
    lines = bench("engines", *cases)
    return {name: Rate(float(rate), float(limit)) for name, rate, limit in lines}


def run(elect: str, config: str, threads: int) -> Usage:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "bench.toml").write_text(config)
        command = [elect, "run", "bench.toml", "--threads", str(threads)]
        started = time.perf_counter()
        quiet = subprocess.DEVNULL
        child = subprocess.Popen(command, cwd=folder, stdout=quiet, stderr=quiet)
        _, status, usage = os.wait4(child.pid, 0)
        if status != 0:
            sys.exit(f"elect failed on:\n{config}")
        unit = 1 if sys.platform == "darwin" else 1024
        return Usage(time.perf_counter() - started, usage.ru_maxrss * unit)


def row(what: str, measured: str, target: str, met: bool | None, limit: str = "") -> None:
    verdict = {True: "yes", False: "**no**", None: ""}[met]
    print(f"| {what} | {measured} | {target} | {verdict} | {limit} |", flush=True)


def span(values: list[float], digits: int = 0) -> str:
    return f"{min(values):,.{digits}f} to {max(values):,.{digits}f}"


def actions(rate: float) -> str:
    return f"{rate / 1e6:,.1f} M actions/s"


def simpy_rows() -> None:
    """Takes the two in turn, since the machine's speed drifts."""
    pairs = []
    for _ in range(5):
        simpy = max(actions_per_second(trials=1) for _ in range(5))
        pairs.append((simpy, engine_rates("basic")["device basic 32 1000"]))
    ratios = [basic.measured / simpy for simpy, basic in pairs]
    times = statistics.median(ratios)
    simpy, basic = pairs[ratios.index(times)]
    row("SimPy, phase I, capacity 32, n = 1000", f"{simpy:,.0f} actions/s", "", None)
    measured = f"{actions(basic.measured)}: {times:.0f} × SimPy ({span(ratios)})"
    what = "device, `basic`, capacity 32, n = 1000"
    row(what, measured, "150 ×", times >= 150, actions(basic.generator_alone))


def device_rows(rates: dict[str, Rate], elect: str) -> None:
    paper = rates["device las-vegas-no-cd paper 1000"]
    what = "device, `paper` No-CD, n = 1000"
    row(what, actions(paper.measured), "", None, actions(paper.generator_alone))
    small, large = (rates[f"device las-vegas-no-cd lean {n}"] for n in ["1000", "10^6"])
    what = "device, `lean` No-CD, n = "
    row(what + "1000", actions(small.measured), "", None, actions(small.generator_alone))
    share = large.measured / small.measured
    measured = f"{actions(large.measured)}: {share:.2f} of that"
    row(what + "10^6", measured, "a third", share >= 1 / 3, actions(large.generator_alone))
    each = run(elect, MILLION_DEVICES, 1).peak_bytes / 1e6
    row("its peak memory", f"{each:.0f} B a device", "under 1 kB", each < 1000)


def cohort_rows(rates: dict[str, Rate]) -> None:
    for constants, target in [("lean", 100_000), ("paper", 1000)]:
        no_cd, sender_cd = (
            [rates[f"cohort las-vegas-{model} {constants} {n}"] for n in SIZES]
            for model in ["no-cd", "sender-cd"]
        )
        speeds = [rate.measured for rate in no_cd]
        limits = [
            f"{span([rate.generator_alone for rate in case])} trials/s"
            for case in [no_cd, sender_cd]
        ]
        what = f"cohort, `{constants}` No-CD, n = 2^40 to 2^(2^48)"
        row(what, f"{span(speeds)} trials/s", f"{target:,}", min(speeds) >= target, limits[0])
        costs = [
            ours.measured / theirs.measured for ours, theirs in zip(no_cd, sender_cd, strict=True)
        ]
        what = f"cohort, `{constants}` Sender-CD, ε = 0.5"
        row(what, f"{span(costs, 1)} × the No-CD cost", "10 ×", max(costs) <= 10, limits[1])


def exact_rows() -> None:
    times: dict[str, list[float]] = {}
    for what, _, milliseconds in bench("exact"):
        times.setdefault(what, []).append(float(milliseconds))
    for what, values in times.items():
        row(f"exact, {what}", f"{span(values, 2)} ms a point", "50 ms", max(values) < 50)


def runner_rows(elect: str) -> None:
    seconds = min(run(elect, START_UP, 2).seconds for _ in range(3))
    what = "`elect run` of one trial of `paper` Sender-CD"
    row(what, f"{seconds:.2f} s", "0.3 s", seconds <= 0.3)
    for name, config in [("one point", EVEN), ("very uneven points", UNEVEN)]:
        ratios = [run(elect, config, 1).seconds / run(elect, config, 2).seconds for _ in range(3)]
        times = statistics.median(ratios)
        what = f"`elect run` on two threads, {name}"
        row(what, f"{times:.2f} × one thread ({span(ratios, 2)})", "1.8 ×", times >= 1.8)
    aloha = "[[sweep]]\nalgorithm = 'aloha'\nn = 1000\ntrials = "
    ten, hundred = (run(elect, aloha + trials, 2) for trials in ["1e7", "1e8"])
    rate = 1e8 / hundred.seconds
    what = "`elect run` of `aloha`, two threads, Parquet and summary included"
    row(what, f"{rate / 1e6:.1f} M trials/s", "2 M", rate >= 2e6)
    measured = f"{ten.peak_bytes / 1e6:.0f} MB and {hundred.peak_bytes / 1e6:.0f} MB"
    met = hundred.peak_bytes <= min(1.5 * ten.peak_bytes, 500e6)
    row("its peak memory at 10^7 and 10^8 trials", measured, "within 1.5 ×, under 500 MB", met)


def main(elect: str) -> None:
    rates = engine_rates()
    print("| what | measured | target | met | the generator alone |\n|---|---|---|---|---|")
    simpy_rows()
    device_rows(rates, elect)
    cohort_rows(rates)
    exact_rows()
    runner_rows(elect)


if __name__ == "__main__":
    main(sys.argv[1])
