fn start<I2C: I2c>(i2c: I2C, board_revision: u8) -> Result<(), Error<I2C::Error>> {
    match board_revision {
        1 => run(Pca9552::new(i2c, Default::default())),
        _ => run(Pca9532::new(i2c, Default::default())),
    }
}

fn run<C: Chip<Led = Led>, I2C: I2c>(mut leds: Blinker<C, I2C>) -> Result<(), Error<I2C::Error>> {
    leds.on(Led::Led0)?;
    leds.blink(Led::Led1, Period::from_hertz(1), Duty::from_percent(25))
}

fn editing(frame: Frame, digit: Digit, now_ms: u32) -> (Frame, Option<Millis>) {
    let cue = Pattern::flash(Millis(300), Millis(200)).at(now_ms);
    let dark = frame.with_digit(digit, frame.digit(digit) & Segments::POINT);
    (if cue.is_lit() { frame } else { dark }, cue.wait)
}
