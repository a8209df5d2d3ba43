-- A site.db of format 1. Every later version must open it whole, so this file never changes.
PRAGMA user_version = 1;
CREATE TABLE state (id INTEGER PRIMARY KEY CHECK (id = 1), json TEXT NOT NULL);
CREATE TABLE slots (
  start INTEGER PRIMARY KEY, import_kwh REAL NOT NULL, export_kwh REAL NOT NULL,
  load_kw REAL, pv_kw REAL, wind_kw REAL, curtailed INTEGER NOT NULL, battery_kw REAL, battery_percent REAL, loads_kwh TEXT NOT NULL,
  import_price REAL, export_price REAL, cost REAL NOT NULL, baseline_cost REAL NOT NULL);
CREATE TABLE days (
  start INTEGER PRIMARY KEY, import_kwh REAL NOT NULL, export_kwh REAL NOT NULL, load_kwh REAL NOT NULL, pv_kwh REAL NOT NULL,
  wind_kwh REAL NOT NULL, cost REAL NOT NULL, baseline_cost REAL NOT NULL);
CREATE TABLE imported (series TEXT NOT NULL, start INTEGER NOT NULL, value REAL NOT NULL, PRIMARY KEY (series, start)) WITHOUT ROWID;
CREATE TABLE trades (start INTEGER PRIMARY KEY, reading TEXT NOT NULL, trade TEXT, gain REAL);
CREATE INDEX unsettled ON trades (start) WHERE trade IS NULL;

INSERT INTO state VALUES (1, '{
  "time": "2026-06-01T12:00:00+00:00",
  "overrides": {
    "battery": { "mode": "hold", "power_kw": null, "until": "2026-06-01T13:00:00+00:00" },
    "reserve": { "percent": 40, "until": "2026-06-02T12:00:00+00:00" },
    "paused_until": null },
  "appliances": { "boiler": {
    "days": [{ "day": "2026-06-01", "done": "00:50:00", "finished": false }],
    "request": { "deadline": "2026-06-01T18:00:00+00:00", "at_once": false, "done": "00:05:00" },
    "is_on": true, "silence": "00:00:00", "last_on": "2026-06-01T12:00:00+00:00" } },
  "vehicles": { "car": {
    "is_home": true, "level_kwh": 31.5, "refused": "00:00:00",
    "request": { "by": "2026-06-02T07:00:00+00:00", "needs_kwh": 48, "at_once": false } } },
  "counters": { "import_kwh": 1234.5, "export_kwh": 20, "pv_kwh": 30, "wind_kwh": 0, "battery_in_kwh": 8, "battery_out_kwh": 7 },
  "slot": {
    "start": "2026-06-01T12:00:00+00:00",
    "import": { "kwh": 0.1, "hours": 0.05 }, "export": { "kwh": 0, "hours": 0.05 }, "load": { "kwh": 0.02, "hours": 0.05 },
    "pv": { "kwh": 0, "hours": 0.05 }, "wind": { "kwh": 0, "hours": 0.05 }, "battery": { "kwh": 0, "hours": 0.05 },
    "battery_percent": 55, "loads_kwh": { "boiler": 0.08 }, "curtailed": false,
    "import_price": 0.3, "export_price": 0.08, "price_estimated": false, "cost": 0.03, "baseline_cost": 0.04 },
  "peak": { "month": "2026-06-01", "kw": 4.2 },
  "baseline_kwh": { "cellar": 6.5 } }');
INSERT INTO slots VALUES (1780314300, 0.7, 0, 0.4, 0.1, 0, 0, 0, 55, '{"boiler":0.625}', 0.3, 0.08, 0.5, 0.75);
INSERT INTO imported VALUES ('load', 1780313400, 0.7);
INSERT INTO trades VALUES (
  1780314300,
  '{"start":"2026-06-01T11:45:00+00:00","import_kwh":0.7,"export_kwh":0,"import_price":0.3,"export_price":0.08}',
  '{"start":"2026-06-01T11:45:00+00:00","bought_kwh":0.7,"sold_kwh":0,"price":0.2,"fee":0,"gain":0.25,"version":1}',
  0.25);
