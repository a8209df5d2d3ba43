// A wallbox that checks every frame, in both directions, against the OCPP 1.6 schemas.
// Usage: node charge-point.js URL ID PASSWORD Current|Power MAX_PERIODS
// It sends each line [action, payload] of its input, and prints one line for each thing that happens.
import { createInterface } from 'node:readline';
import ocpp from 'ocpp-rpc';

const [endpoint, identity, password, unit, maxPeriods] = process.argv.slice(2);
const client = new ocpp.RPCClient({ endpoint, identity, password, protocols: ['ocpp1.6'], strictMode: true, reconnect: false });
const print = (word, detail) => console.log(`${word} ${JSON.stringify(detail)}`);

const settings = {
  ChargingScheduleAllowedChargingRateUnit: unit,
  MeterValueSampleInterval: '60',
  MeterValuesSampledData: 'Energy.Active.Import.Register',
};

client.on('strictValidationFailure', ({ method, error }) => print('invalid', { method, error: error.message }));
client.on('badMessage', ({ error }) => print('invalid', error.message));
client.handle(({ method, params }) => {
  print(method, params);
  if (method === 'GetConfiguration') {
    return { configurationKey: params.key.map((key) => ({ key, readonly: false, value: settings[key] })) };
  }

  const periods = params.csChargingProfiles?.chargingSchedule.chargingSchedulePeriod.length ?? 0;
  return { status: periods > Number(maxPeriods) ? 'Rejected' : 'Accepted' };
});

await client.connect();
for await (const line of createInterface({ input: process.stdin })) {
  const [action, payload] = JSON.parse(line);
  print(`answered-${action}`, await client.call(action, payload));
}
