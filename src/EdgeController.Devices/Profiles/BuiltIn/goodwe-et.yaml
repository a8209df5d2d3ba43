# Sources: evcc, openWB, marcelblijleven/goodwe. Over the LAN dongle or RS-485; the WLAN dongle speaks no Modbus TCP.
# Left out, for having one source: freeze and the export limit.
version: 1
protocol: modbus
description: GoodWe ET, EH, BT and BH hybrid inverters
if_controller_dies: No timeout is known, so expect the command to stay until `safe` or the next start.
unit: 247
longest_hole: 2

registers:
  pv1: { address: 35105, type: u32, no_value: -1, no_value_means: 0 }
  pv2: { address: 35109, type: u32, no_value: -1, no_value_means: 0 }
  pv3: { address: 35113, type: u32, no_value: -1, no_value_means: 0 }
  pv4: { address: 35117, type: u32, no_value: -1, no_value_means: 0 }
  battery: { address: 35182, type: s32 }
  export: { address: 36025, type: s32 }
  level: { address: 37007 }
  mode: { address: 47511, release: 1 }
  power: { address: 47512, release: 0 }

readings:
  generation_w: pv1 + pv2 + pv3 + pv4
  battery_w: battery
  battery_percent: level
  grid_w: -export

commands:
  hold:
    write: { mode: 2, power: 0 }
    rewrite: [mode, power]
  # This much from the grid, and what PV gives on top.
  charge:
    write: { mode: 2, power: power_w }
    rewrite: [mode, power]
  discharge:
    write: { mode: 3, power: power_w }
    rewrite: [mode, power]

examples:
  - registers: { 35105: 0000 0BB8, 35109: 0000 03E8, 35113: FFFF FFFF, 35182: FFFF F63C, 36025: 0000 01F4, 37007: "0041" }
    readings: { generation_w: 4000, battery_w: -2500, battery_percent: 65, grid_w: -500 }
    command: discharge
    power_w: 1500
    writes: { 47511: 0003 05DC }
