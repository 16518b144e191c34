import io
import os
import pickle
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest
from conftest import DESK
from pandas.testing import assert_frame_equal

import pricing

MARKET = ["--market", DESK / "monday", "--marks", DESK / "marks.csv"]


def from_the_tool(command, *options):
    """PRICING_TOOL names the installed tool."""
    printed = subprocess.check_output(
        [os.environ.get("PRICING_TOOL", "pricing"), command, DESK / "hedged.csv", *options, "--format", "csv"]
    )
    return pd.read_csv(io.BytesIO(printed), float_precision="round_trip")


@pytest.mark.parametrize(
    "call, arguments",
    [
        (lambda book, market: pricing.price(book, market, greeks=True), ["price", *MARKET, "--greeks"]),
        (lambda book, market: pricing.risk(book, market, by="contract"), ["price", *MARKET, "--greeks", "--totals", "--by", "contract"]),
        (lambda book, market: pricing.scenario(book, market, forward=[-0.1, 0.1]), ["scenario", *MARKET, "--forward", "-10%,10%"]),
        (
            lambda book, market: pricing.scenario(book, market, shocks=pd.read_csv(DESK / "shocks.csv")),
            ["scenario", *MARKET, "--shocks", DESK / "shocks.csv"],
        ),
        (
            lambda book, market: pricing.var(book, market, pd.read_csv(DESK / "history.csv", parse_dates=["date"]), confidence=0.95),
            ["var", *MARKET, "--history", DESK / "history.csv", "--confidence", "0.95"],
        ),
        (
            lambda book, market: pricing.explain(book, DESK / "monday", pricing.Market.read(DESK / "tuesday")),
            ["explain", "--from", DESK / "monday", "--to", DESK / "tuesday"],
        ),
    ],
)
def test_a_command_has_the_tools_columns_and_digits(call, arguments, book, market):
    ours, theirs = call(book, market).reset_index(drop=True), from_the_tool(*arguments)
    assert list(ours.columns) == list(theirs.columns)
    numbers = ours.select_dtypes("number").columns
    assert len(numbers) > 1
    assert_frame_equal(ours[numbers], theirs[numbers], check_dtype=False, check_exact=True)


def test_a_market_of_frames_is_that_of_its_files(book, market):
    tables = {path.stem: pd.read_csv(path) for path in [*(DESK / "monday").iterdir(), DESK / "marks.csv"]}
    assert_frame_equal(pricing.price(book, pricing.Market.read(**tables)), pricing.price(book, market))


def test_a_bad_row_has_its_message_and_keeps_its_place(book, market):
    book = book.set_index("id")
    book.loc["jun-dec", "asset_2"] = "CRUD"
    prices = pricing.price(book, market)
    assert list(prices.index) == list(book.index)
    assert list(prices.index[prices["status"] == "error"]) == ["jun-dec"]
    assert "CRUD" in prices.loc["jun-dec", "message"]


@pytest.mark.parametrize(
    "call, words",
    [
        (lambda book, market: pricing.price(book, market, method="best"), "best"),
        (lambda book, market: pricing.price(book, market, greek=True), "greek"),
        (lambda book, market: pricing.price(book.rename(columns={"strike": "strke"}), market), "strke"),
        (lambda book, market: pricing.price(book.to_dict(), market), "must be a DataFrame or a path"),
        (lambda book, market: pricing.price(pd.DataFrame(), market), "empty"),
        (lambda book, market: pricing.Market.read(DESK / "sunday"), "sunday"),
        (lambda book, market: market.with_forward("CRUD", 70, "M27"), "CRUD"),
        (lambda book, market: market.without_mark("none"), "none"),
    ],
)
def test_a_bad_call_raises_the_rule(call, words, book, market):
    with pytest.raises(ValueError, match=words):
        call(book, market)


def test_a_tick_moves_a_marked_price_as_its_greeks_say(book, market):
    before = pricing.price(book, market, greeks=True).iloc[1]
    ticked = market.with_forward("CRUDE", market.forward("CRUDE", "M27") + 0.1, "M27")
    expected = before["price"] + 0.1 * before["delta_1"] + 0.005 * before["gamma_1"]
    assert pricing.price(book, ticked)["price"][1] == pytest.approx(expected, abs=1e-4)
    assert pricing.price(book, market)["price"][1] == before["price"]


def test_a_new_vol_reaches_the_smile(market):
    smile = market.with_vol("CRUDE", 0.4, "M27").smile("CRUDE", "2027-05-17", "M27")
    assert smile.vol(smile.forward) == pytest.approx(0.4, abs=0.005)


def test_a_mark_is_replaced_and_removed(book, market):
    dearer = pd.read_csv(DESK / "marks.csv").query("id == 'money'").assign(bid=2.72, ask=2.76)
    straddle = dearer.drop(columns=["bid", "ask"])
    assert pricing.price(straddle, market.with_marks(dearer))["price"].item() == pytest.approx(2.74, abs=0.02)
    assert pricing.price(book, market.without_mark("high"))["marks"][1] == "low, money"


def test_a_market_is_pickled_and_shared_between_threads(book, market):
    restored = pickle.loads(pickle.dumps(market))
    with ThreadPoolExecutor(4) as threads:
        for prices in threads.map(lambda _: pricing.price(book, restored), range(8)):
            assert_frame_equal(prices, pricing.price(book, market), check_exact=True)
