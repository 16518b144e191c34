import doctest
import re
import runpy
import threading
from pathlib import Path

import pandas as pd
import pytest
from conftest import ROOT

import pricing


def resident_megabytes():
    return int(re.search(r"VmRSS:\s+(\d+)", Path("/proc/self/status").read_text())[1]) / 1024


def test_what_python_drops_is_freed():
    def churn():
        for _ in range(300):
            pricing.Smile(100, 1, range(50, 5050), [0.2] * 5000, fit="exact")

    churn()
    before = resident_megabytes()
    for _ in range(4):
        churn()

    # Kept, these smiles would take several hundred.
    assert resident_megabytes() - before < 50


def test_another_thread_runs_during_a_long_call():
    case = pd.read_csv(ROOT / "samples/data/cases.csv").iloc[[1]]
    worker = threading.Thread(target=lambda: pricing.run("model", case, paths=2_000_000, threads=1))
    worker.start()
    turns = 0
    while worker.is_alive():
        worker.join(0.001)
        turns += 1
    assert turns > 100


@pytest.mark.parametrize("module", [pricing._commands, pricing._formulas, pricing._smile])
def test_the_docstrings_are_right(module):
    failed, attempted = doctest.testmod(module)
    assert attempted > 0 and failed == 0


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manuals_code_runs(page, monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    exec("\n".join(re.findall(r"```python\n(.*?)```", Path(page).read_text(), flags=re.DOTALL)), {})
    printed = capsys.readouterr().out
    assert printed and "error" not in printed


def test_the_sample_repeats_the_papers_case(tmp_path):
    sample = runpy.run_path(str(ROOT / "samples/spreads.py"))
    at_the_money, lookup, optimal = sample["convention_errors"]().abs().max()
    assert (at_the_money, lookup) == pytest.approx((0.0249, 0.0335), abs=0.001)
    assert optimal < 0.01

    sample["main"](tmp_path / "figure.png")
    assert (tmp_path / "figure.png").read_bytes().startswith(b"\x89PNG")
