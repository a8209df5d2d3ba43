# Source: CarlosBornay/venus-bornaywind, and no second one. RS-485 at 57600 baud.
version: 1
protocol: modbus
description: Bornay Wind+ MPPT charge controller

registers:
  power: { address: 5023 }

readings:
  generation_w: power

examples:
  - registers: { 5023: 04B0 }
    readings: { generation_w: 1200 }
