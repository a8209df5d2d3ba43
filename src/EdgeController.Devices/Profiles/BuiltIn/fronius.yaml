# Sources: Fronius's Modbus manual, evcc, callifo/fronius_modbus.
# In the inverter's web page, allow control over Modbus and charging from the grid.
version: 1
protocol: modbus
description: Fronius GEN24, Verto, Symo, Primo and Symo Hybrid, set to float or to int+SF
if_controller_dies: A battery command or power limit lapses after 60 s.
sunspec: [generator, battery]

examples:
  # A GEN24 set to float, with models 1, 113, 160 and 124: 4000 W of PV, of which 2500 W charge the battery.
  - registers:
      40000: 5375 6E53
      40002: 0001 0041 4672 6F6E 6975 7300
      40069: 0071 003C
      40091: 44B6 8000
      40101: 47C3 5000
      40117: "0004"
      40131: 00A0 0058 0000 0000 0000 0000 0000 0000 0004
      40152: 0BB8
      40172: 03E8
      40182: 5354 2043 4841
      40192: 09C4
      40202: 5354 2044 4953 4348 4100
      40221: 007C 0018 1388 0064 0064 0000 FFFF 01F4 1964 FFFF FFFF 0004 2710 2710 FFFF 0000 FFFF 0000
      40239: 0000 0000 8000 FFFE FFFE 8000 8000 FFFE FFFF 0000
    readings: { generation_w: 4000, battery_w: -2500, battery_percent: 65 }
    command: charge
    power_w: 2000
    writes: { 40236: 003C, 40238: "0001", 40233: F060 0FA0, 40226: "0003" }
