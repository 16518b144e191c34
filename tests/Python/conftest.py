from pathlib import Path

import pandas as pd
import pytest

import pricing

ROOT = Path(__file__).resolve().parents[2]
DESK = ROOT / "samples" / "data" / "desk"


@pytest.fixture(scope="session")
def market():
    return pricing.Market.read(DESK / "monday", marks=DESK / "marks.csv")


@pytest.fixture
def book():
    return pd.read_csv(DESK / "hedged.csv")


@pytest.fixture(scope="session")
def smiles():
    x = pricing.Smile(100, 0.5, [50, 80, 100, 120, 200], [0.42, 0.34, 0.3, 0.28, 0.27])
    y = pricing.Smile(92, 0.5, [50, 80, 92, 120, 200], [0.27, 0.25, 0.245, 0.25, 0.28])
    return x, y
