# Source: the SunSpec Alliance's model definitions (github.com/sunspec/models).
version: 1
protocol: modbus
description: Any SunSpec inverter, hybrid, battery or meter, for PV or wind
if_controller_dies: >-
  A battery command or power limit lapses after 60 s. Without a revert timer, as on SMA, it stays until `safe` or the next start.
sunspec: [generator, battery, meter]

examples:
  # Models 103, 120 and 123: 2500 W from an inverter rated 3680 W, which is then limited to half of that.
  - registers:
      40000: 5375 6E53
      40002: 0067 0032
      40016: 00FA 0001
      40026: 0001 86A0 0000
      40040: "0004"
      40054: 0078 001A 0004 0170 0001
      40082: 007B 0018 0000 0000 0001 2710 0000 0000 0000 0000
      40105: FFFE 0000 0000 FFFF 0000
    readings: { generation_w: 2500, produced_kwh: 100 }
    unknown: [battery_percent]
    command: limit
    power_w: 1840
    writes: { 40087: 1388 0000 003C 0000 0001 }
  # Models 701 and 713: a battery inverter that charges with 1200 W.
  - registers:
      40000: 5375 6E53
      40002: 02BD 0099 0000 0001 0003
      40012: FB50
      40157: 02C9 0007 2710 1388 01F4 0064 0000 0000 FFFF FFFF 0000
    readings: { battery_w: -1200, battery_percent: 50 }
  # Model 203 at base address 0: a meter that exports.
  - registers:
      0: 5375 6E53
      2: 00CB 0069 0000 01F4 00C8 0064 FFFE
      20: FC68 FB82 01CC FF1A 0000
      109: FFFF 0000
    readings: { grid_w: -920, phase1_a: -5, phase2_a: 2, phase3_a: -1 }
