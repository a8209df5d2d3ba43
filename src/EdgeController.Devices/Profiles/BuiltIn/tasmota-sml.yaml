# Source: Tasmota's documentation (Smart Meter Interface). The names in the payload come from the owner's script.
version: 1
protocol: mqtt
description: Tasmota on a smart meter's optical port
roles: [meter, generator]
setup: The topic is Tasmota's own, without tele/. Set TelePeriod 10; it is 300 at first.
stale_after: 35s
defaults: { json_path: SML.Power_curr }
messages:
  - { topic: "tele/{topic}/SENSOR", fields: { power_w: "{json_path}" } }
  - { topic: "tele/{topic}/LWT", fields: { online: . }, words: { Online: 1, Offline: 0 } }
examples:
  - messages:
      - { topic: tele/device/LWT, payload: Online }
      - { topic: tele/device/SENSOR, payload: '{"Time":"2026-05-04T13:00:10","SML":{"Total_in":902.1,"Power_curr":-2210}}' }
    means: { power_w: -2210 }
