// Runs an image on an emulated Pico for `src/lib.rs`, which plays the chips and gives the commands.
// Each message is a line of JSON. Times are in nanoseconds.

import { readFileSync, readSync, writeSync } from 'node:fs';
import { Controller } from './i2c.js';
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

const { image, start, spins, ...model } = JSON.parse(process.argv[2]);
const pico = new Pico(readFileSync(image), start);
const wires = new Wires(pico.mcu);
const askChips = (event) => {
  send({ event, now: pico.now });
  return receive();
};
const controller = new Controller(pico.mcu, wires, askChips, model);
const onLog = (log) => send({ log, now: pico.now });

for (;;) {
  const { hold, fault, buttonDown, hasResistors, until } = receive();
  if (hold !== null) wires.hold(hold);
  if (fault !== null) controller.plan(fault);
  wires.setButton(buttonDown);
  wires.setResistors(hasResistors);
  const asleep = pico.runUntil(until, { controller, spins, onLog });
  const { pulses, stops, isSclHigh } = wires;
  const { hasFaultToCome, lostBytes } = controller;
  const { watchdogResets } = pico;
  send({ asleep, pulses, stops, isSclHigh, hasFaultToCome, lostBytes, watchdogResets, now: until });
}
