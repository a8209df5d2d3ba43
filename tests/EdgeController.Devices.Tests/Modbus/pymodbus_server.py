"""A Modbus server that is not ours. Usage: pymodbus_server.py tcp|rtu-tcp PORT, or serial PATH.

Unit 7 has 200 of each kind: holding registers from 1000 up, input registers from 2000 up, and coils that are off.
"""
import asyncio
import sys

from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.server.async_io import ModbusSerialServer, ModbusTcpServer
from pymodbus.transaction import ModbusRtuFramer, ModbusSocketFramer


async def serve(transport, place):
    unit = ModbusSlaveContext(
        hr=ModbusSequentialDataBlock(0, list(range(1000, 1200))),
        ir=ModbusSequentialDataBlock(0, list(range(2000, 2200))),
        co=ModbusSequentialDataBlock(0, [False] * 200),
        zero_mode=True,
    )
    context = ModbusServerContext(slaves={7: unit}, single=False)
    if transport == "serial":
        server = ModbusSerialServer(context, ModbusRtuFramer, port=place, baudrate=9600)
        await server.start()
    else:
        framer = ModbusSocketFramer if transport == "tcp" else ModbusRtuFramer
        server = ModbusTcpServer(context, framer, address=("127.0.0.1", int(place)), allow_reuse_address=True)
    print("started", flush=True)
    await server.serve_forever()


asyncio.run(serve(*sys.argv[1:]))
