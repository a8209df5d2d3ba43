# Sources: victronenergy/dbus_modbustcp, evcc, openWB, Tinkerforge. Switch on Modbus TCP; freeze needs DVCC.
# Left out: charge and discharge. They steer the grid setpoint, which has no timeout, and no source says how to clear it.
version: 1
protocol: modbus
description: Victron GX devices with ESS
if_controller_dies: The hold stays until `safe` or the next start.
unit: 100

registers:
  pv_output1: { address: 808 }
  pv_output2: { address: 809 }
  pv_output3: { address: 810 }
  pv_input1: { address: 811 }
  pv_input2: { address: 812 }
  pv_input3: { address: 813 }
  grid1: { address: 820, type: s16 }
  grid2: { address: 821, type: s16 }
  grid3: { address: 822, type: s16 }
  charging: { address: 842, type: s16 }
  level: { address: 843 }
  pv_dc: { address: 850 }
  # Not the limit in watts at 2704: there "no limit" reads as 0, like a hold, and cannot be written back.
  discharge_percent: { address: 2702 }
  charge_limit_a: { address: 2705, type: s16 }

readings:
  generation_w: pv_dc + pv_output1 + pv_output2 + pv_output3 + pv_input1 + pv_input2 + pv_input3
  battery_w: -charging
  battery_percent: level
  grid_w: grid1 + grid2 + grid3

commands:
  hold:
    write: { discharge_percent: 0 }
  freeze:
    write: { discharge_percent: 0, charge_limit_a: 0 }

examples:
  - registers: { 808: 03E8, 812: 01F4, 820: FF38 FF38 FF9C, 842: 09C4 0041, 850: 09C4, 2702: "0064", 2705: FFFF }
    readings: { generation_w: 4000, battery_w: -2500, battery_percent: 65, grid_w: -500 }
    command: freeze
    writes: { 2702: "0000", 2705: "0000" }
