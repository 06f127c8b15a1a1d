fn raise_fault(code: &mut Player<'_>) {
    *code = Player::repeat(Pattern::code(2, 1));
}

fn status(scene: &mut Scene<'_, Pca9552Chip>, code: &mut Player<'_>) {
    scene.set(Led::Led0, Light::On);
    scene.play(Led::Led0, code);
}

fn confirm(scene: &mut Scene<'_, Pca9552Chip>, now_ms: u32, started_ms: &mut Option<u32>) {
    scene.set(Led::Led0, Light::Off);
    if let Some(start_ms) = *started_ms {
        let flashes = Player::times(Pattern::flash(Millis(300), Millis(200)), 3);
        let mut flashes = flashes.starting_at(start_ms);
        scene.play(Led::Led0, &mut flashes);
        if flashes.has_ended(now_ms) {
            *started_ms = None;
        }
    }
}

fn effects(scene: &mut Scene<'_, Pca9552Chip>, now_ms: u32, state: &mut Effects) {
    // This is a loop because an empty effect has ended as soon as it is taken.
    while state.playing.has_ended(now_ms) && !state.queue.is_empty() {
        state.playing = state.queue.pop_front().unwrap_or_default();
    }
    scene.set(Led::Led0, Light::Off);
    scene.play(Led::Led0, &mut state.playing);
}

#[derive(Default)]
struct Effects {
    playing: Player<'static>,
    queue: VecDeque<Player<'static>>,
}

fn set_level(lamp: &mut Player<'_>, now_ms: u32, level: u8) {
    lamp.fade_to(now_ms, Brightness(level), Millis(2000));
}

fn dimmer(scene: &mut Scene<'_, Pca9552Chip>, lamp: &mut Player<'_>) {
    scene.play(Led::Led0, lamp);
}

fn follow(scene: &mut Scene<'_, Pca9552Chip>, now_ms: u32, knob: u8, lamp: &mut Player<'_>) {
    lamp.fade_to(now_ms, Brightness(knob), Millis(300));
    scene.play(Led::Led0, lamp);
}

fn in_turn(scene: &mut Scene<'_, Pca9552Chip>) {
    const DARK: Step = Step::hold(Light::Off, Millis(500));
    const LIT: Step = Step::hold(Light::On, Millis(500));
    scene.repeat(Led::Led0, Pattern::new(&[LIT, DARK]));
    scene.repeat(Led::Led1, Pattern::new(&[DARK, LIT]));
}

fn activity(scene: &mut Scene<'_, Pca9552Chip>, now_ms: u32, busy: bool, flash: &mut Player<'_>) {
    if busy && flash.has_ended(now_ms) {
        *flash = Player::once(Pattern::flash(Millis(100), Millis(100)));
    }
    scene.play(Led::Led0, flash);
}

fn lamp_test(scene: &mut Scene<'_, Pca9552Chip>, test: &mut Player<'_>) {
    const BUTTON: Leds = Leds::LED1;
    scene.play(Leds::all() - BUTTON, test);
}

fn poll(leds: &RefCell<Watched<Pca9552<impl I2c>>>, now_ms: u32, switch: &mut Switch) -> Millis {
    if let Ok(is_up) = Pin::new(leds, Led::Led1).is_high() {
        if is_up == switch.is_up {
            switch.moved_ms = None;
        } else if now_ms.wrapping_sub(*switch.moved_ms.get_or_insert(now_ms)) >= 30 {
            (switch.is_up, switch.moved_ms) = (is_up, None);
            switch.is_on ^= !is_up;
        }
    }
    let light = if switch.is_on { Light::On } else { Light::Off };
    let mut leds = leds.borrow_mut();
    let pass = leds.animate(now_ms, |scene| scene.set(Led::Led0, light));
    pass.wait.min(Millis(10))
}

#[derive(Default)]
struct Switch {
    is_up: bool,
    moved_ms: Option<u32>,
    is_on: bool,
}

fn greet<I2C: I2c>(bus: &RefCell<I2C>) -> Result<(), Error<I2C::Error>> {
    let mut leds = Pca9552::new(RefCellDevice::new(bus), Default::default());
    let mut display = Saa1064::new(RefCellDevice::new(bus), Default::default());
    leds.on(Led::Led0)?;
    display.show(Frame::text("run")?)
}

fn mark<I2C: I2c>(mux: &mut I2C, cards: &mut [Pca9552<I2C>; 8]) -> Result<(), Error<I2C::Error>> {
    for (port, card) in cards.iter_mut().enumerate() {
        mux.write(0x70, &[1 << port]).map_err(Error::Bus)?;
        card.set(Led::Led0, Light::On)?;
    }
    Ok(())
}

fn before_sleep<I2C: I2c>(leds: &mut Pca9552<I2C>) -> Result<(), Error<I2C::Error>> {
    const RESET_LINE: Leds = Leds::LED1;
    leds.update(|bank| {
        bank.off(Leds::all() - RESET_LINE);
        let slowest = bank.oscillator().periods().longest();
        bank.blink(Led::Led0, slowest, Duty::from_percent(2))
    })
}
