// Connects the emulated I2C0 to chips that take one byte at a time, and mends what the emulator
// lacks.

import { I2CMode } from 'rp2040js';

const IC_DATA_CMD = 0x10;
const IC_INTR_MASK = 0x30;
const IC_ENABLE = 0x6c;
const IC_TX_ABRT_SOURCE = 0x80;
const CMD_READ = 1 << 8;
const CMD_STOP = 1 << 9;
const CMD_RESTART = 1 << 10;
const TX_ABRT = 1 << 6;
const STOP_DET = 1 << 9;
const RESETS_BASE = 0x4000c000;
const RESET_I2C0 = 1 << 3;
const RELEASED_BYTE = 0xff;

export class Controller {
  // Counts the queued bytes that firmware has flushed by disabling the controller.
  lostBytes = 0;
  // When a byte or a STOP last began or ended.
  lastActiveAt = 0;
  // Ends the byte or the STOP that is under way.
  #finish;
  // The fault to come, with the number of bytes that get through before it.
  #fault = null;
  #isStartSeen;

  // `chips` gives them an address, a byte, a read or a STOP, and returns their answer. The last
  // argument is a `Controller` of `src/controller.rs`.
  constructor(mcu, wires, chips, { stopNanos, disabling }) {
    const [i2c] = mcu.i2c;
    Object.assign(this, { mcu, i2c, wires });
    this.timer = mcu.clock.createAlarm(() => this.#finish());
    this.#mendRegisters(disabling);
    onReset(mcu, () => this.reset());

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
    const finishStop = () => {
      tell({ stop: true });
      i2c.completeStop();
    };
    i2c.onStop = () => (stopNanos === 0 ? finishStop() : this.#after(stopNanos, finishStop));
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
    const byteNanos = (9 * (i2c.sclLowPeriod + i2c.sclHighPeriod) * 1e9) / this.mcu.clkSys;
    this.#after(wires.nanosUntilSclIsFree + byteNanos, () => {
      // A master that finds SDA low loses arbitration, and sees no STOP.
      if (!wires.isSdaHeld && !fault?.losesArbitration) return finish();
      i2c.arbitrationLost();
      if (fault?.thenStop) i2c.setInterrupts(STOP_DET);
    });
  }

  #after(nanos, finish) {
    this.lastActiveAt = this.mcu.clock.nanos;
    this.#finish = () => {
      this.lastActiveAt = this.mcu.clock.nanos;
      finish();
    };
    this.timer.schedule(nanos);
  }

  // The chips know nothing of this, so they stay in mid-transfer.
  reset() {
    const { i2c } = this;
    this.timer.cancel();
    i2c.txFIFO.reset();
    i2c.rxFIFO.reset();
    Object.assign(i2c, { state: 0, busy: false, stop: false, pendingRestart: false, enable: 0 });
    Object.assign(i2c, { abortSource: 0, intRaw: 0, intEnable: 0, rxThreshold: 0, txThreshold: 0 });
    i2c.checkInterrupts();
  }

  #mendRegisters(disabling) {
    const { i2c } = this;
    const [readUint32, writeUint32] = [i2c.readUint32.bind(i2c), i2c.writeUint32.bind(i2c)];
    let lastCommand = CMD_STOP;
    // The emulator clears the reason for an abort when it is read. Only the clear registers should.
    i2c.readUint32 = (offset) => (offset === IC_TX_ABRT_SOURCE ? i2c.abortSource : readUint32(offset));
    i2c.writeUint32 = (offset, value) => {
      if (offset === IC_DATA_CMD) {
        // The transmit FIFO stays flushed until the abort is cleared.
        if (i2c.intRaw & TX_ABRT) return;
        // A change of direction makes a repeated START, which the emulator leaves out.
        const turns = i2c.busy && !(lastCommand & CMD_STOP) && (value ^ lastCommand) & CMD_READ;
        lastCommand = value;
        return writeUint32(offset, turns ? value | CMD_RESTART : value);
      }
      if (offset === IC_INTR_MASK) {
        // The emulator ignores this write, so no interrupt would ever come.
        i2c.intEnable = value;
        return i2c.checkInterrupts();
      }
      if (offset === IC_ENABLE && !(value & 1)) this.#disable(disabling);
      writeUint32(offset, value);
    };
  }

  #disable(disabling) {
    const { i2c } = this;
    this.lostBytes += i2c.txFIFO.itemCount;
    if (i2c.busy || disabling === 'ClearsNothing') return;
    i2c.clearInterrupts(~TX_ABRT);
    if (disabling === 'ClearsEverything') {
      i2c.clearInterrupts(TX_ABRT);
      i2c.abortSource = 0;
    }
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
