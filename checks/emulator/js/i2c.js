// Connects the emulated I2C0 to chips that take one byte at a time, and mends what the emulator
// lacks.

import { I2CMode } from 'rp2040js';

const IC_INTR_MASK = 0x30;
const IC_ENABLE = 0x6c;
const STOP_DET = 1 << 9;
const RESETS_BASE = 0x4000c000;
const RESET_I2C0 = 1 << 3;
const RELEASED_BYTE = 0xff;

export class Controller {
  #finishByte;
  // The fault to come, with the number of bytes that get through before it.
  #fault = null;
  #isStartSeen;

  // `chips` gives them an address, a byte, a read or a STOP, and returns their answer.
  constructor(mcu, wires, chips) {
    const [i2c] = mcu.i2c;
    Object.assign(this, { mcu, i2c, wires });
    this.byteTimer = mcu.clock.createAlarm(() => this.#finishByte());
    mendRegisters(i2c);
    onReset(mcu, () => this.#reset());

    // Bytes reach the chips only while the controller has the pins.
    const tell = (event) => (wires.isControllerConnected ? chips(event) : {});
    i2c.onStart = () => {
      // A START is a fall of SDA while SCL is high.
      this.#isStartSeen = !wires.isSclHeld;
      i2c.completeStart();
    };
    i2c.onConnect = (address, mode) => {
      const byte = (address << 1) | (mode === I2CMode.Read ? 1 : 0);
      const event = this.#isStartSeen ? { start: address } : { write: byte };
      this.#afterByte(() => i2c.completeConnect(tell(event).ack ?? false));
    };
    i2c.onWriteByte = (write) => this.#afterByte(() => i2c.completeWrite(tell({ write }).ack ?? false));
    i2c.onReadByte = () => this.#afterByte(() => i2c.completeRead(tell({ read: true }).byte ?? RELEASED_BYTE));
    i2c.onStop = () => {
      tell({ stop: true });
      i2c.completeStop();
    };
  }

  plan(fault) {
    this.#fault = fault;
  }

  get hasFaultToCome() {
    return this.#fault !== null;
  }

  // The emulator's bytes take no time. A real one takes nine periods of SCL, once that is free.
  #afterByte(finish) {
    const { i2c, wires } = this;
    const fault = this.#fault !== null && this.#fault.afterBytes-- === 0 ? this.#fault : null;
    if (fault !== null) {
      this.#fault = null;
      wires.hold(fault);
    }
    this.#finishByte = () => {
      // A master that finds SDA low loses arbitration, and sees no STOP.
      if (!wires.isSdaHeld && !fault?.losesArbitration) return finish();
      i2c.arbitrationLost();
      if (fault?.thenStop) i2c.setInterrupts(STOP_DET);
    };
    const byteNanos = (9 * (i2c.sclLowPeriod + i2c.sclHighPeriod) * 1e9) / this.mcu.clkSys;
    this.byteTimer.schedule(wires.nanosUntilSclIsFree + byteNanos);
  }

  // The chips know nothing of this, so they stay in mid-transfer.
  #reset() {
    const { i2c } = this;
    this.byteTimer.cancel();
    i2c.txFIFO.reset();
    i2c.rxFIFO.reset();
    Object.assign(i2c, { state: 0, busy: false, stop: false, pendingRestart: false, enable: 0 });
    Object.assign(i2c, { abortSource: 0, intRaw: 0, intEnable: 0, rxThreshold: 0, txThreshold: 0 });
    i2c.checkInterrupts();
  }
}

// The emulator stores a write to RESETS, and resets nothing.
function onReset(mcu, reset) {
  const resets = mcu.findPeripheral(RESETS_BASE);
  const writeUint32 = resets.writeUint32.bind(resets);
  resets.writeUint32 = (offset, value) => {
    if (offset === 0 && value & RESET_I2C0) reset();
    writeUint32(offset, value);
  };
}

function mendRegisters(i2c) {
  const writeUint32 = i2c.writeUint32.bind(i2c);
  i2c.writeUint32 = (offset, value) => {
    if (offset === IC_INTR_MASK) {
      // The emulator ignores this write, so no interrupt would ever come.
      i2c.intEnable = value;
      return i2c.checkInterrupts();
    }
    if (offset === IC_ENABLE && !(value & 1) && !i2c.busy) {
      // The emulator leaves STOP_DET set, so the next write would seem to be over at once.
      i2c.clearInterrupts(~0);
      // That clears TX_ABRT too, and the reason for an abort must not outlast it.
      i2c.abortSource = 0;
    }
    writeUint32(offset, value);
  };
}
