# Sources: volkszaehler/mbmd, evcc, OpenEMS. Baud rate and parity are settings of the meter: put them in the URL.
version: 1
protocol: modbus
description: Eastron SDM630 three-phase meter
longest_read: 80
longest_hole: 6

registers:
  volts1: { address: 0, table: input, type: f32, expect: [80, 300] }
  volts2: { address: 2, table: input, type: f32 }
  volts3: { address: 4, table: input, type: f32 }
  power1: { address: 12, table: input, type: f32 }
  power2: { address: 14, table: input, type: f32 }
  power3: { address: 16, table: input, type: f32 }
  total: { address: 52, table: input, type: f32 }

readings:
  grid_w: total
  phase1_a: power1 / volts1
  phase2_a: power2 / volts2
  phase3_a: power3 / volts3

examples:
  - registers: { 0: 4366 0000 4366 0000 4366 0000, 12: 4466 0000 4366 0000 C366 0000, 52: 4466 0000 }
    readings: { grid_w: 920, phase1_a: 4, phase2_a: 1, phase3_a: -1 }
