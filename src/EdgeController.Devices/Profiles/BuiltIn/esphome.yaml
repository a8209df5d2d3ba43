# Source: ESPHome's MQTT component. The payload has no unit: for a sensor in kW, set scale to 1000.
version: 1
protocol: mqtt
description: An ESPHome sensor with a signed power in watts
roles: [meter, generator]
setup: The topic is the node's name, and the channel is the sensor's object id.
stale_after: 70s
defaults: { channel: power }
messages:
  - { topic: "{topic}/sensor/{channel}/state", fields: { power_w: . } }
  - { topic: "{topic}/status", fields: { online: . }, words: { online: 1, offline: 0 } }
examples:
  - messages: [{ topic: device/sensor/power/state, payload: "-412.7" }]
    means: { power_w: -412.7 }
