"""`elect.load`, and the frames, tables and figures of a finished run."""

import io
import shutil
from pathlib import Path

import elect
import polars as pl
import pytest

RELEASED = Path(__file__).parents[2] / "crates/runner/tests/released/runs"
PNG = b"\x89PNG"


@pytest.fixture(scope="module")
def results(tmp_path_factory: pytest.TempPathFactory) -> elect.Results:
    folder = tmp_path_factory.mktemp("runs") / "n=7" / "my [new] run*"
    n = {"from": 2**4, "to": 2**64, "points": 12, "spacing": "log"}
    return elect.run(algorithm="halving", n=n, trials=200, out=folder)


def test_the_frames_agree(results: elect.Results) -> None:
    loaded = elect.load(results.folder)
    means = loaded.trials.group_by("point").agg(pl.col("energy_max").mean())
    joined = loaded.summary.join(means, on="point")
    assert joined["energy_max"].to_list() == pytest.approx(joined["energy_max_mean"].to_list())
    assert joined.height == 12 and joined["n_value"].max() == 2.0**64
    assert set(loaded.tails["point"]) == set(joined["point"])
    assert loaded.distributions.filter(metric="rounds")["count"].sum() == 2400


def test_it_shows_as_its_table(results: elect.Results) -> None:
    assert repr(results) == results.table().rstrip("\n")
    assert "2^64" in results._repr_html_()
    text = results.table(columns=["n", "trials"], where={"n": [16, 2**64]}, sort="-n", format="csv")
    assert pl.read_csv(io.StringIO(text)).rows() == [("2^64", 200), ("16", 200)]


def test_figures_show_and_save(results: elect.Results) -> None:
    (default,) = results.figures
    default.save("default.svg")
    assert default._repr_png_().startswith(PNG) and "<svg" in Path("default.svg").read_text()

    own = results.plot(x="log n", y_min=-1, where={"n": "..2^40"}, title="--my title")
    for name in ["own.png", "own.svg", "own.pdf"]:
        own.save(name)
    assert Path("own.png").read_bytes() == own._repr_png_() != default._repr_png_()
    assert "--my title" in Path("own.svg").read_text()
    assert Path("own.pdf").read_bytes().startswith(b"%PDF")
    with pytest.raises(elect.InputError, match="energy_max"):
        results.plot(y="energy_mux")


def test_a_verdict_against_a_law_is_no_error(results: elect.Results) -> None:
    assert results.fit("log n")["verdict"].to_list() == ["consistent"]
    assert results.fit("1")["verdict"].to_list() == ["contradicted"]


def test_a_folder_of_the_release_loads_and_stays_as_it_is(results: elect.Results) -> None:
    folder = Path(shutil.copytree(RELEASED / "small", "small"))
    files = sorted(folder.rglob("*"))
    with pytest.warns(UserWarning, match="no computed mean times"):
        old = elect.load(folder)
        assert old.figures
    assert old.trials.height == old.summary["trials"].sum() > 0
    assert old.tails.is_empty() and old.tails.schema == results.tails.schema
    assert sorted(folder.rglob("*")) == files


def test_corrected_rows_load_with_a_warning() -> None:
    with pytest.warns(UserWarning) as caught:
        elect.load(RELEASED / "every-algorithm")
    assert any("corrected derandomized" in str(warning.message) for warning in caught)


def test_rows_that_are_not_the_summarys_are_refused() -> None:
    with pytest.raises(elect.InputError, match="finished run"):
        elect.load(".")
    first = elect.run(algorithm="aloha", n=10, trials=5, out="out")
    second = elect.run(algorithm="aloha", n=10, trials=5, out="out", seed=1, restart=True)
    with pytest.raises(elect.InputError, match="has changed"):
        _ = first.trials
    shutil.rmtree("out/trials")
    with pytest.raises(elect.InputError, match="holds 0 trials"):
        _ = second.trials
