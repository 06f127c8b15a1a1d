// The board's pull-ups and button, and a chip that holds SCL or SDA low.

import { GPIOPinState } from 'rp2040js';

const FUNCTION_I2C = 3;

export class Wires {
  // These count what the firmware makes by hand, and not what its I2C controller does.
  pulses = 0;
  stops = 0;
  #pulsesUntilRelease = 0;
  #sclFreeAt = 0;
  #sdaFreeAt = 0;
  #levels = { scl: true, sda: true };
  #isButtonDown;
  #hasResistors = true;

  constructor(mcu) {
    this.clock = mcu.clock;
    [this.sda, this.scl, this.button] = [4, 5, 15].map((pin) => mcu.gpio[pin]);
    for (const pin of [this.sda, this.scl]) pin.addListener(() => this.#settle());
    this.#settle();
  }

  get isControllerConnected() {
    return [this.sda, this.scl].every((pin) => pin.functionSelect === FUNCTION_I2C);
  }

  get nanosUntilSclIsFree() {
    return Math.max(0, this.#sclFreeAt - this.clock.nanos);
  }

  get isSclHeld() {
    return this.nanosUntilSclIsFree > 0;
  }

  get isSdaHeld() {
    return this.#pulsesUntilRelease > 0 || this.clock.nanos < this.#sdaFreeAt;
  }

  hold({ sclNanos = 0, sdaNanos = 0, sdaPulses = 0 }) {
    this.#sclFreeAt = this.clock.nanos + sclNanos;
    this.#sdaFreeAt = this.clock.nanos + sdaNanos;
    this.#pulsesUntilRelease = sdaPulses;
    // The extra nanosecond keeps a rounding error from settling just before the release.
    for (const nanos of [sclNanos, sdaNanos]) this.clock.createAlarm(() => this.#settle()).schedule(nanos + 1);
    this.#settle();
  }

  // The emulator takes each call of `setInputValue` for an edge.
  setButton(isDown) {
    if (isDown !== this.#isButtonDown) this.button.setInputValue(!isDown);
    this.#isButtonDown = isDown;
  }

  // Without the board's resistors, a released line is high only while its pad's pull-up is on.
  setResistors(areFitted) {
    this.#hasResistors = areFitted;
    this.#settle();
  }

  get isSclHigh() {
    return this.#levels.scl;
  }

  #settle() {
    if ([this.sda, this.scl].some((pin) => pin.value === GPIOPinState.High)) {
      throw new Error('the firmware drives an open-drain line high');
    }
    const before = this.#levels;
    const isReleased = (pin) => pin.value !== GPIOPinState.Low && (this.#hasResistors || pin.pullupEnabled);
    const scl = isReleased(this.scl) && !this.isSclHeld;
    // A chip changes SDA only while SCL is low.
    if (before.scl && this.scl.value === GPIOPinState.Low && !this.isSclHeld) {
      this.pulses++;
      if (this.#pulsesUntilRelease > 0) this.#pulsesUntilRelease--;
    }
    const sda = isReleased(this.sda) && !this.isSdaHeld;
    if (before.scl && scl && !before.sda && sda) this.stops++;
    this.#levels = { scl, sda };
    this.scl.setInputValue(scl);
    this.sda.setInputValue(sda);
  }
}
