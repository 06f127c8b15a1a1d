// The board's pull-ups and button, and a chip that holds SDA low until it has been clocked enough.

import { GPIOPinState } from 'rp2040js';

export class Wires {
  // These count what the firmware makes by hand, and not what its I2C controller does.
  pulses = 0;
  stops = 0;
  #pulsesUntilRelease = 0;
  #levels = { scl: true, sda: true };
  #isButtonDown;

  constructor(mcu) {
    [this.sda, this.scl, this.button] = [4, 5, 15].map((pin) => mcu.gpio[pin]);
    for (const pin of [this.sda, this.scl]) pin.addListener(() => this.#settle());
    this.#settle();
  }

  get isSdaHeld() {
    return this.#pulsesUntilRelease > 0;
  }

  holdSda(pulses) {
    this.#pulsesUntilRelease = pulses;
    this.#settle();
  }

  // The emulator takes each call of `setInputValue` for an edge.
  setButton(isDown) {
    if (isDown !== this.#isButtonDown) this.button.setInputValue(!isDown);
    this.#isButtonDown = isDown;
  }

  #settle() {
    if ([this.sda, this.scl].some((pin) => pin.value === GPIOPinState.High)) {
      throw new Error('the firmware drives an open-drain line high');
    }
    const before = this.#levels;
    const scl = this.scl.value !== GPIOPinState.Low;
    // A chip changes SDA only while SCL is low.
    if (before.scl && !scl) {
      this.pulses++;
      if (this.isSdaHeld) this.#pulsesUntilRelease--;
    }
    const sda = this.sda.value !== GPIOPinState.Low && !this.isSdaHeld;
    if (before.scl && scl && !before.sda && sda) this.stops++;
    this.#levels = { scl, sda };
    this.scl.setInputValue(scl);
    this.sda.setInputValue(sda);
  }
}
