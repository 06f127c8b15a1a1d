// Runs an image on an emulated Pico for `src/lib.rs`, which plays the chips and gives the commands.
// Each message is a line of JSON. Times are in nanoseconds.

import { readFileSync, readSync, writeSync } from 'node:fs';
import { connectI2c } from './i2c.js';
import { Pico } from './pico.js';
import { Wires } from './wires.js';

function send(message) {
  writeSync(1, `${JSON.stringify(message)}\n`);
}

// The other side waits for each answer, so no read can run into the next message.
function receive() {
  const buffer = Buffer.alloc(4096);
  let line = '';
  while (!line.endsWith('\n')) {
    const length = readSync(0, buffer);
    if (length === 0) process.exit(0);
    line += buffer.toString('utf8', 0, length);
  }
  return JSON.parse(line);
}

const [image, start] = process.argv.slice(2);
const pico = new Pico(readFileSync(image), Number(start));
const wires = new Wires(pico.mcu);
connectI2c(pico.mcu, (transfer) => {
  // A master that finds SDA low loses arbitration at once, and sees no STOP.
  if (wires.isSdaHeld) return { read: [], fault: 'lost, no stop', faultAt: 0 };
  send({ transfer, now: pico.now });
  return receive();
});

for (;;) {
  const { holdSda, buttonDown, until } = receive();
  if (holdSda !== null) wires.holdSda(holdSda);
  wires.setButton(buttonDown);
  const asleep = pico.runUntil(until, (log) => {
    send({ log, now: pico.now });
  });
  send({ asleep, pulses: wires.pulses, stops: wires.stops, now: until });
}
