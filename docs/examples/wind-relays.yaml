# yaml-language-server: $schema=../site.schema.json
# A farm with a wind turbine, a home-built battery whose charger and inverter are switched by relays, and a van on a
# switched socket. The relays are the first four channels of an eight-channel board (pins 5, 6, 13, 16, 19, 20, 21, 26).
# As it stands it runs against 'edge-controller simulate'. For a real home, put in the addresses and remove 'gpio'.
name: dyke-farm
timezone: Europe/Amsterdam
location: { latitude: 53.2, longitude: 5.8 }
data_dir: data/dyke-farm
mqtt: { url: "mqtt://127.0.0.1:1883" }
gpio: { driver: simulated }

tariff:
  currency: EUR
  import:
    source: schedule
    price: 0.31
    bands: [{ between: "23:00-07:00", price: 0.21 }]
  export: { source: fixed, price: 0.05 }

grid:
  main_fuse_a: 25
  device: { profile: dsmr-reader }

generators:
  - name: turbine
    kind: wind
    peak_kw: 5
    device: { profile: sunspec, url: "modbus-tcp://127.0.0.1:5020" }

batteries:
  - name: shed
    capacity_kwh: 14
    reserve_percent: 20
    charge_kw: 2
    discharge_kw: 2.4
    round_trip_percent: 85
    device: { profile: mqtt, topic: bms/state, json_path: soc, power_topic: bms/state, power_json_path: power, invert: true }
    charge_relay: { profile: gpio, pin: 5, active_low: true }
    discharge_relay: { profile: gpio, pin: 6, active_low: true }

vehicles:
  - name: van
    capacity_kwh: 45
    charge_kw: 2.3
    phases: 1
    phase: 2
    departures:
      - { days: [tue, sat], away: "06:00-14:00", needs_kwh: 30 }
    device: { profile: gpio, pin: 13, active_low: true }

appliances:
  - name: well-pump
    power_kw: 1.1
    run: 1h30m
    between: "06:00-22:00"
    interruptible: true
    device: { profile: gpio, pin: 16, active_low: true }
