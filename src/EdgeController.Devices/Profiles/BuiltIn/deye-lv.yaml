# Sources: evcc, Tinkerforge, kellerza/sunsynk. RS-485 at 9600 baud. Single-phase models have another map.
# Left out: freeze, charge and discharge. Each has one source and no timeout, and two would replace the owner's schedule.
version: 1
protocol: modbus
description: Deye and Sunsynk three-phase hybrid inverters with a 48 V battery
if_controller_dies: The hold stays until `safe` or the next start.
word_order: low_first
request_gap: 50ms
longest_hole: 1

registers:
  discharge_limit_a: { address: 109 }
  level: { address: 588 }
  battery: { address: 590, type: s16 }
  grid: { address: 625, type: s16 }
  pv1: { address: 672 }
  pv2: { address: 673 }
  pv3: { address: 674 }
  pv4: { address: 675 }

readings:
  generation_w: pv1 + pv2 + pv3 + pv4
  battery_w: battery
  battery_percent: level
  grid_w: grid

commands:
  hold:
    write: { discharge_limit_a: 0 }

examples:
  - registers: { 109: "0032", 588: "0041", 590: F63C, 625: FE0C, 672: 0BB8 03E8 }
    readings: { generation_w: 4000, battery_w: -2500, battery_percent: 65, grid_w: -500 }
    command: hold
    writes: { 109: "0000" }
