# yaml-language-server: $schema=../site.schema.json
# A hybrid inverter with a battery, a Shelly meter and a boiler on a three-channel relay board (pins 26, 20, 21).
# As it stands it runs against 'edge-controller simulate'. For a real home, put in the addresses and remove 'gpio'.
name: maple-12
timezone: Europe/Berlin
location: { latitude: 52.5, longitude: 13.4 }
data_dir: data/maple-12
mqtt: { url: "mqtt://127.0.0.1:1883" }
gpio: { driver: simulated }

tariff:
  currency: EUR
  import:
    source: schedule
    price: 0.34
    bands: [{ between: "00:00-06:00", price: 0.19 }]
  export: { source: fixed, price: 0.08 }

grid:
  main_fuse_a: 25
  export_limit_kw: 6
  device: { profile: shelly-pro-3em, topic: shellypro3em-a1b2c3 }

generators:
  - name: roof
    kind: pv
    peak_kw: 8
    device: { profile: sunspec, url: "modbus-tcp://127.0.0.1:5020", unit: 1 }

batteries:
  - name: cellar
    capacity_kwh: 10
    charge_kw: 5
    discharge_kw: 5
    device: { profile: sunspec, url: "modbus-tcp://127.0.0.1:5020", unit: 1 }

appliances:
  - name: boiler
    power_kw: 2.5
    run: 2h
    between: "22:00-06:00"
    interruptible: true
    device: { profile: gpio, pin: 26, active_low: true }
