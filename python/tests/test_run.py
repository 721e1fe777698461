"""`elect.run`: what arrives at the command, and what comes back."""

import json
import subprocess
import sys
from importlib import metadata
from pathlib import Path
from typing import Any

import elect
import numpy as np
import polars as pl
import pytest

CONFIG = """
seed = 3
trials = 20

[[sweep]]
algorithm = "halving"
n = [10, 100]
"""


def test_keys_give_the_rows_of_a_config(capsys: pytest.CaptureFixture[str]) -> None:
    Path("a=b c.toml").write_text(CONFIG)
    from_file = elect.run(Path("a=b c.toml"), threads=1)
    said = capsys.readouterr().err
    assert "0 of 40 trials" in said and "40 simulated now" in said and "event" not in said
    from_keys = elect.run(algorithm="halving", n=[10, 100], trials=20, seed=3, engine=None)
    assert from_keys.folder != from_file.folder
    assert from_keys.trials.height == 40 and from_keys.trials.equals(from_file.trials)
    assert from_keys.summary.equals(from_file.summary)

    changed = elect.run("a=b c.toml", n=100, out="-changed")
    assert changed.folder == Path("-changed").absolute()
    assert changed.trials.equals(from_file.trials.filter(n="100"))


@pytest.mark.parametrize(
    ("n", "names"),
    [
        (range(10, 31, 10), ["10", "20", "30"]),
        ((1e3, "2^40", 1e23), ["1000", "2^40", "10^23"]),
        ([2**70 + 1, 2.0**80, 2**2**20], ["2^70+1", "2^80", "2^2^20"]),
        (3**200, [str(3**200)]),
        (np.array([10, 2**63 + 1], dtype=np.uint64), ["10", "2^63+1"]),
        ([np.int32(10), np.float32(2**40), np.str_("12")], ["10", "2^40", "12"]),
        (pl.Series([10, 2**53 + 1]), ["10", "2^53+1"]),
        ({"from": 10, "to": np.int64(1000), "points": 3, "spacing": "log"}, ["10", "100", "1000"]),
    ],
    ids=lambda value: type(value).__name__,
)
def test_sizes_arrive_whole(n: object, names: list[str]) -> None:
    results = elect.run(algorithm="aloha", n=n, trials=1, seed=2**64 - 1)
    assert results.summary["n"].to_list() == names


def test_reals_constants_and_ids_arrive_whole() -> None:
    constants = {"slots_per_device": 4, "listens": 2, "sampling": 0.875}
    summary = elect.run(
        algorithm="las-vegas-sender-cd", n=9, epsilon=1 / 3, constants=constants, trials=1
    ).summary
    assert summary.select("epsilon", *constants).row(0) == (1 / 3, 4, 2, 0.875)
    sets = elect.run(algorithm="tournament", id_space=16, ids=np.array([[1, 2], [3, 9]]), trials=1)
    assert sets.summary.height == 2


def test_channels_radios_and_pairing_arrive_whole() -> None:
    radio = {"transmit_mw": 50, "listen_mw": 60, "sleep_mw": [0, 1e-5], "round_ms": 2.5}
    results = elect.run(
        algorithm="aloha", n=4, jamming=[0, 1 / 3], radio=radio, paired=True, trials=5
    )
    rows = results.summary.select("jamming", "sleep_mw", "round_ms", "paired").rows()
    assert sorted(rows) == [(p, mw, 2.5, True) for p in (0, 1 / 3) for mw in (0, 1e-5)]
    kept = results.table(where={"paired": True, "jamming": 0, "sleep_mw": 1e-5}, format="csv")
    assert len(kept.splitlines()) == 2
    summary = elect.run(
        algorithm="aloha", n=4, loss=1e-9, stagger=0, radio="cc2420", paired=np.False_, trials=5
    ).summary
    assert summary.select("loss", "stagger", "radio", "paired").rows() == [
        (1e-9, 0, "cc2420", False)
    ]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"trails": 5}, "did you mean `trials`"),
        ({"--restart": 5}, "--restart"),
        ({"algorithm": "aloha,decay"}, '"aloha,decay"'),
        ({"algorithm": "$(a) 'é\" \\ 😀"}, "\\$\\(a\\) 'é\" \\\\ 😀"),
        ({"n": []}, "empty"),
        ({"n": float("nan")}, "nan"),
        ({"n": [2, None]}, "n: give numbers or strings, not None"),
        ({"n": range(2, 10**15)}, "config file"),
        ({"threads": 0}, "--threads"),
        ({"config": "absent.toml"}, "absent.toml"),
    ],
)
def test_bad_input_raises_before_any_work(keys: dict[str, Any], message: str) -> None:
    with pytest.raises(elect.InputError, match=message):
        elect.run(**{"algorithm": "aloha", "n": 10, **keys})
    assert not Path("results").exists()


def test_unfinished_work_is_no_bad_input() -> None:
    Path("out").mkdir()
    Path("out/figures").write_text("in the way")
    with pytest.warns(UserWarning, match="figures"), pytest.raises(elect.UnfinishedError):
        elect.run(algorithm="aloha", n=[10, 20], trials=5, out="out")


def test_a_target_folder_uses_its_own_binary() -> None:
    origin = json.loads(metadata.distribution("elect").read_text("direct_url.json") or "")
    install = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--no-index"]
    subprocess.run([*install, "--target", "my lib", origin["url"]], check=True)
    script = [sys.executable, "-c", "import elect._command as c; print(c.binary())"]
    found = subprocess.check_output(script, env={"PYTHONPATH": "my lib"}, text=True).strip()
    assert Path(found).samefile("my lib/bin/elect")
