#!/usr/bin/env python3
"""Backtests measured homes on the German day-ahead prices of a later year. See docs/backtest.md."""
import argparse
import csv
import json
import subprocess
import tempfile
from datetime import datetime, timedelta
from pathlib import Path

SITE = """\
name: home
timezone: {timezone}
tariff:
  import: {{ source: file, path: prices.csv, add: 0.14, vat_percent: 19 }}
  export: {export}
grid: {{ import_limit_kw: 17 }}
generators: [{{ name: roof, kind: pv, peak_kw: 5 }}]
batteries: [{{ name: battery, capacity_kwh: 10, charge_kw: 5, discharge_kw: 5 }}]
"""
EXPORTS = {"fixed": "{ source: fixed, price: 0.08 }", "market": "{ source: file, path: prices.csv }"}
METHODS = ["no_battery", "self_consumption", "controller", "perfect_foresight"]


def rows(path):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.reader(file))[1:]


def clock(text):
    return datetime.fromisoformat(text).replace(tzinfo=None)


def moved_prices(history, price_files, weeks):
    """Each row gets the price of the same weekday and hour by the clock; of the hour before, where the clocks skip it."""
    prices = {clock(time): price for path in price_files for time, price in rows(path)}
    yield "time,price_eur_per_kwh\n"
    for time, *_ in rows(history):
        later = clock(time) + timedelta(weeks=weeks)
        yield f"{time},{prices.get(later) or prices[later - timedelta(hours=1)]}\n"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="the edge-controller executable")
    parser.add_argument("homes", nargs="+", help="hourly history files of the same days")
    parser.add_argument("--prices", nargs="+", required=True, help="hourly price files")
    parser.add_argument("--weeks", type=int, default=417, help="how much later the prices are than the homes")
    parser.add_argument("--timezone", default="America/Los_Angeles")
    parser.add_argument("--export", choices=EXPORTS, default="fixed")
    parser.add_argument("--from", dest="start", default="2016-09-01")
    parser.add_argument("--to", dest="end", default="2017-08-01")
    given = parser.parse_args()

    with tempfile.TemporaryDirectory() as folder:
        site = Path(folder, "site.yaml")
        site.write_text(SITE.format(timezone=given.timezone, export=EXPORTS[given.export]))
        Path(folder, "prices.csv").write_text("".join(moved_prices(given.homes[0], given.prices, given.weeks)))
        print("home", *METHODS, "discharged_kwh", sep="\t")
        table = []
        for home in given.homes:
            command = [given.program, "backtest", home, "--config", site, "--from", given.start, "--to", given.end, "--json"]
            result = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
            table.append([*(result["cost_per_day"][method] for method in METHODS), result["homes"][0]["discharged_kwh_per_day"]])
            print(Path(home).stem, *(f"{figure:.3f}" for figure in table[-1]), sep="\t", flush=True)
        print("mean", *(f"{sum(column) / len(column):.3f}" for column in zip(*table)), sep="\t")


if __name__ == "__main__":
    main()
