"""The README's Python, taken from the page itself."""

import re
from pathlib import Path
from typing import Any

README = Path(__file__).parents[2] / "README.md"


def test_the_readme_runs() -> None:
    (code,) = re.findall(r"```python\n(.*?)```", README.read_text(encoding="utf-8"), re.DOTALL)
    names: dict[str, Any] = {}
    exec(code, names)
    results = names["results"]
    assert set(results.summary["n"]) == {"100", "10000"}
    assert {"las-vegas-no-cd", "las-vegas-sender-cd"} <= set(results.summary["algorithm"])
    assert results.trials.height == 500 * results.summary.height
    assert results.tails.height > 0 and len(results.figures) > 0
