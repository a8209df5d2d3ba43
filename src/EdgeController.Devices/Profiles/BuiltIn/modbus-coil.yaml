# The site file's `coil` is added to the address.
version: 1
protocol: modbus
description: One coil of a Modbus relay board
if_controller_dies: The relay stays as it is until `safe` or the next start opens it.

registers:
  coil: { address: 0, table: coil, release: 0, wears_flash: false }

readings:
  "on": coil

commands:
  switch_on:
    write: { coil: 1 }
  switch_off:
    write: { coil: 0 }

examples:
  - registers: { 0: "0001" }
    readings: { "on": 1 }
    command: switch_off
    writes: { 0: "0000" }
