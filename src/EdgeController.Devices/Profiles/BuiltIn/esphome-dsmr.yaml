# Source: ESPHome's MQTT and DSMR components. Powers are in kW.
version: 1
protocol: mqtt
description: ESPHome on a P1 port
roles: [meter]
setup: The topic is the node's name; the sensors must be named Power Delivered and Power Returned.
stale_after: 30s
messages:
  - { topic: "{topic}/sensor/power_delivered/state", scale: 1000, fields: { import_w: . } }
  - { topic: "{topic}/sensor/power_returned/state", scale: 1000, fields: { export_w: . } }
  - { topic: "{topic}/status", fields: { online: . }, words: { online: 1, offline: 0 } }
examples:
  - messages:
      - { topic: device/sensor/power_delivered/state, payload: "0.000" }
      - { topic: device/sensor/power_returned/state, payload: "1.520" }
    means: { power_w: -1520 }
