// Connects the emulated I2C0 to a bus that takes whole transfers, and mends what the emulator lacks.

const IC_INTR_MASK = 0x30;
const IC_ENABLE = 0x6c;
const STOP_DET = 1 << 9;
// These are bits of an entry in the TX FIFO.
const READ = 1 << 8;
const STOP = 1 << 9;

// `carry` makes a transfer on the bus. It gives the bytes that were read, and any fault with the
// number of the byte that it hits, address bytes included.
export function connectI2c(mcu, carry) {
  const [i2c] = mcu.i2c;
  mendRegisters(i2c);

  // The emulator's bytes take no time. A real one takes nine periods of SCL.
  let finishByte;
  const byteTimer = mcu.clock.createAlarm(() => finishByte());
  // This is null between transfers.
  let outcome = null;
  let position;
  const afterByte = (finish) => {
    finishByte = () => {
      // An async HAL has queued the whole transfer by the end of its first address byte.
      if (outcome === null) [outcome, position] = [carry(queuedTransfer(i2c)), 0];
      const fault = position++ === outcome.faultAt ? outcome.fault : null;
      if (fault === null || fault === 'nack') return finish(fault === null);
      outcome = null;
      i2c.arbitrationLost();
      if (fault === 'lost') i2c.setInterrupts(STOP_DET);
    };
    byteTimer.schedule((9 * (i2c.sclLowPeriod + i2c.sclHighPeriod) * 1e9) / mcu.clkSys);
  };

  i2c.onStop = () => {
    outcome = null;
    i2c.completeStop();
  };
  i2c.onConnect = () => afterByte((ack) => i2c.completeConnect(ack));
  i2c.onWriteByte = () => afterByte((ack) => i2c.completeWrite(ack));
  i2c.onReadByte = () => afterByte(() => i2c.completeRead(outcome.read.shift()));
}

function queuedTransfer(i2c) {
  const entries = i2c.txFIFO.items;
  if (!(entries.at(-1) & STOP)) throw new Error('the HAL has not queued a whole transfer');
  const write = entries.filter((entry) => !(entry & READ)).map((entry) => entry & 0xff);
  return { address: i2c.targetAddress, write, readLength: entries.length - write.length };
}

function mendRegisters(i2c) {
  const writeUint32 = i2c.writeUint32.bind(i2c);
  i2c.writeUint32 = (offset, value) => {
    if (offset === IC_INTR_MASK) {
      // The emulator ignores this write, so no interrupt would ever come.
      i2c.intEnable = value;
      return i2c.checkInterrupts();
    }
    // The emulator leaves STOP_DET set, so the next write would seem to be over at once.
    if (offset === IC_ENABLE && !(value & 1) && !i2c.busy) i2c.clearInterrupts(~0);
    writeUint32(offset, value);
  };
}
