# yaml-language-server: $schema=../site.schema.json
# A wallbox and an SG-Ready heat pump that the grid operator may dim, and a dishwasher that a push button starts.
# The relays are channels 2 and 3 of a three-channel board (pins 20 and 21). The broker is the controller's own.
# As it stands it runs against 'edge-controller simulate'. For a real home, put in the addresses, let 'mqtt' and 'ocpp'
# listen on 0.0.0.0 with passwords of your own, and remove 'gpio'.
name: birch-3
timezone: Europe/Berlin
location: { latitude: 48.1, longitude: 11.6 }
data_dir: data/birch-3
mqtt: { listen: "127.0.0.1:1883" }
ocpp: { listen: "127.0.0.1:8887" }
gpio: { driver: simulated }

tariff:
  currency: EUR
  import:
    source: schedule
    price: 0.32
    bands:
      - { between: "23:00-05:00", price: 0.22 }
      - { between: "17:00-20:00", price: 0.41 }
  export: { source: fixed, price: 0.08 }

grid:
  main_fuse_a: 35
  dimming:
    limit_kw: 4.2
    device: { profile: gpio, pin: 17, active_low: true }
  device: { profile: tasmota-sml, topic: meter }

generators:
  - name: roof
    kind: pv
    peak_kw: 10
    device: { profile: sunspec, url: "modbus-tcp://127.0.0.1:5020" }

vehicles:
  - name: car
    capacity_kwh: 58
    charge_kw: 11
    departures:
      - { days: mon-fri, away: "07:30-17:00", needs_kwh: 40, uses_kwh: 12 }
    level: { profile: mqtt, topic: cars/1/battery_level }
    device: { profile: ocpp, charge_point_id: garage, password: "only for the simulator" }

appliances:
  - name: heat-pump
    power_kw: 2
    phases: 3
    run: 3h
    between: "08:00-18:00"
    interruptible: true
    dimmable: true
    min_on: 20m
    min_off: 10m
    device: { profile: sg-ready, block_pin: 20, pin: 21, active_low: true }
  - name: dishwasher
    power_kw: 1.2
    run: 2h30m
    finish_within: 10h
    button: { profile: gpio, pin: 27, active_low: true }
    device: { profile: shelly-plug, topic: shellyplug-d4e5f6 }
