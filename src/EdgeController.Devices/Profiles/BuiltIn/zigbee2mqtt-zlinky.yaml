# Source: Zigbee2MQTT's converter for LiXee. The meter gives apparent power, which is taken as watts.
version: 1
protocol: mqtt
description: LiXee ZLinky on a French Linky meter, through Zigbee2MQTT
roles: [meter]
setup: The topic looks like zigbee2mqtt/linky. On a three-phase meter, set json_path to total_apparent_power.
stale_after: 2m
defaults: { json_path: apparent_power }
messages:
  - { topic: "{topic}", fields: { import_w: "{json_path}", export_w: injected_v_a } }
  - { topic: "{topic}/availability", fields: { online: state }, words: { online: 1, offline: 0 } }
examples:
  - messages: [{ topic: device, payload: '{"apparent_power":0,"injected_v_a":1730,"active_power":210}' }]
    means: { power_w: -1730 }
  - messages: [{ topic: device, payload: '{"apparent_power":540,"injected_v_a":null}' }]
    means: { power_w: 540 }
