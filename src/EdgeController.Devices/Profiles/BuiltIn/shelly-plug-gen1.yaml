# Source: Shelly's Gen1 API documentation. It reports every 30 s. MQTT cannot start its timer.
version: 1
protocol: mqtt
description: Shelly plug or relay, Gen1
roles: [switch]
setup: The topic looks like shellies/shellyplug-s-A1B2C3.
stale_after: 3m
defaults: { channel: "0" }
messages:
  - { topic: "{topic}/relay/{channel}", fields: { on: . }, words: { "on": 1, "off": 0, overpower: 0 } }
  - { topic: "{topic}/relay/{channel}/power", fields: { power_w: . } }
  - { topic: "{topic}/online", fields: { online: . } }
commands:
  on: [{ topic: "{topic}/relay/{channel}/command", payload: "on" }]
  off: [{ topic: "{topic}/relay/{channel}/command", payload: "off" }]
  query: [{ topic: "{topic}/command", payload: update }]
examples:
  - messages: [{ topic: device/relay/0, payload: "on" }, { topic: device/relay/0/power, payload: "1150.20" }]
    means: { on: 1, power_w: 1150.2 }
  - messages: [{ topic: device/relay/0, payload: overpower }]
    means: { on: 0 }
