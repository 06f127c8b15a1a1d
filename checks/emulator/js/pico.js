// An RP2040 that starts straight from an ELF image, with no boot ROM.

import { Simulator } from 'rp2040js';

const FLASH = 0x10000000;
const RAM = 0x20000000;
// The vector table follows the 256 bytes of the second-stage boot loader.
const VECTOR_TABLE = FLASH + 0x100;
const CYCLE_NS = 8;
const PT_LOAD = 1;
const WATCHDOG_BASE = 0x40058000;
const WATCHDOG_CTRL = 0;

// A delay that spins is slow to emulate. So once the bus has been quiet for one step, the clock
// moves on by another step after each run of instructions. Transfers keep their exact timing.
const STEP_NS = 500_000;
const INSTRUCTIONS_PER_STEP = 500;

export class Pico {
  watchdogResets = 0;
  #hasWatchdogFired = false;

  constructor(elf, start) {
    const { rp2040: mcu, clock } = new Simulator();
    Object.assign(this, { mcu, clock });
    clock.tick(start);
    loadSegments(elf, mcu.flash);
    mcu.core.VTOR = VECTOR_TABLE;
    mcu.core.reset();

    const watchdog = mcu.findPeripheral(WATCHDOG_BASE);
    watchdog.onWatchdogTrigger = () => {
      // The emulator would fire it again and again at the same instant.
      watchdog.writeUint32(WATCHDOG_CTRL, 0);
      this.#hasWatchdogFired = true;
    };

    // A newer HAL must not come to depend on the ROM unnoticed.
    const readUint32 = mcu.readUint32.bind(mcu);
    mcu.readUint32 = (address) =>
      address >>> 0 < FLASH ? this.fail(`read the boot ROM at ${address}`) : readUint32(address);
    mcu.onBreak = () => this.fail('hit a breakpoint');
    mcu.logger = {
      debug() {},
      // The emulator only logs a SEV, which must wake the executor from its next WFE.
      info: (_, message) => (mcu.core.eventRegistered ||= message === 'SEV'),
      // These are about registers that the firmware can do without, such as the ring oscillator's.
      warn() {},
      error: (_, message) => this.fail(message),
    };
  }

  get now() {
    return Math.round(this.clock.nanos);
  }

  fail(what) {
    throw new Error(`the firmware ${what}, with PC at 0x${this.mcu.core.PC.toString(16)}`);
  }

  // Gives the time that the core slept. `onLog` gets the bytes of the log whenever the core falls
  // asleep, and at the end, since a core that spins never sleeps.
  runUntil(end, { controller, spins, onLog }) {
    const { clock, mcu } = this;
    const untilNextEvent = () => Math.min(clock.nextAlarm ? clock.nanosToNextAlarm : Infinity, end - clock.nanos);
    let [asleep, instructions] = [0, 0];
    while (clock.nanos < end) {
      if (this.#hasWatchdogFired) this.#restart(controller, onLog);
      if (!mcu.core.waiting) {
        clock.tick(mcu.core.executeInstruction() * CYCLE_NS);
        if (spins && ++instructions % INSTRUCTIONS_PER_STEP === 0 && clock.nanos - controller.lastActiveAt > STEP_NS) {
          clock.tick(Math.max(0, Math.min(STEP_NS, untilNextEvent())));
        }
        continue;
      }
      this.drainLog(onLog);
      const sleep = untilNextEvent();
      asleep += sleep;
      clock.tick(sleep);
    }
    this.drainLog(onLog);
    return Math.round(asleep);
  }

  // The emulator leaves the watchdog's reset to its user. The timer goes on counting here.
  #restart(controller, onLog) {
    this.drainLog(onLog);
    this.#hasWatchdogFired = false;
    this.watchdogResets++;
    controller.reset();
    this.mcu.core.reset();
  }

  // Empties the first RTT ring, as a debug probe does.
  drainLog(onLog) {
    const { sram, sramView } = this.mcu;
    this.rtt ??= Buffer.from(sram.buffer).indexOf('SEGGER RTT');
    if (this.rtt < 0) this.fail('has no RTT block');
    // The ring's fields come after a name of 16 bytes, two counts and the ring's own name.
    const [startAt, sizeAt, writeAt, readAt] = [28, 32, 36, 40].map((offset) => this.rtt + offset);
    const field = (at) => sramView.getUint32(at, true);
    const log = [];
    for (let next = field(readAt); next !== field(writeAt); next = (next + 1) % field(sizeAt)) {
      log.push(sram[field(startAt) - RAM + next]);
    }
    sramView.setUint32(readAt, field(writeAt), true);
    if (log.length > 0) onLog(log);
  }
}

function loadSegments(elf, flash) {
  const [table, entrySize, count] = [elf.readUInt32LE(28), elf.readUInt16LE(42), elf.readUInt16LE(44)];
  for (let index = 0; index < count; index++) {
    const field = (offset) => elf.readUInt32LE(table + index * entrySize + offset);
    const [type, offset, loadAddress, size] = [0, 4, 12, 16].map(field);
    if (type === PT_LOAD && size > 0) flash.set(elf.subarray(offset, offset + size), loadAddress - FLASH);
  }
}
