//! Calls the whole blocking API with hidden arguments. It links only if nothing can panic.
//!
//! The benchmark builds it too, without the calls that format, to see which library routines it links.

#![no_std]
#![no_main]

use core::cell::RefCell;
use core::hint::black_box;
use core::mem::MaybeUninit;

use checks::stub::Stub;
use critical_section::Mutex;
use embedded_hal::digital::{InputPin, OutputPin, StatefulOutputPin};
use embedded_hal::pwm::SetDutyCycle;
use i2c_leds::blinker::{Bank, Blinker, Chip, Oscillator, Pin, PwmLed, Resettable, Shared};
use i2c_leds::pattern::{Pattern, Player, Step};
use i2c_leds::saa1064::{
    self, Control, Current, Digit, Font, Frame, Layout, Row, RowScroller, Saa1064, Scroller, Wiring,
};
use i2c_leds::{Duty, Light, Millis, Period, Watched};
use i2c_leds::{
    lp3943, lp3944, pca9530, pca9531, pca9532, pca9533, pca9550, pca9551, pca9552, pca9553,
};

/// Any value of its type, as far as the optimiser knows.
fn any<T>() -> T {
    // SAFETY: this image is linked and never run.
    unsafe { black_box(MaybeUninit::<T>::uninit().as_ptr()).read_volatile() }
}

fn keep<T>(value: T) {
    black_box(value);
}

fn values() {
    keep(Duty::from_percent(any()));
    keep(Duty::from_256ths(any()));
    keep(Duty::from_level(any()));
    keep(Duty::from_brightness(any()));
    keep(any::<Duty>().brightness());
    keep(any::<Light>().duty().as_256ths());
    keep((Light::on_if(any()), any::<Light>().inverted()));
    keep(pca9552::Led::new(any()));
    keep(any::<pca9552::Led>().mask());
    keep(any::<i2c_leds::Error<u8>>().map_bus(u16::from));
    keep(Period::from_millis(any()));
    keep(Period::from_hertz(any()));
    keep(Period::from_duration(any()));
    keep(any::<Period>().as_millis());
    keep(any::<Period>().as_duration());
    keep(Oscillator::from_decihertz(any()));
    keep(any::<Oscillator>().as_decihertz());
    keep(any::<Oscillator>().periods().shortest());
    keep(any::<Oscillator>().periods().longest());
    keep(pca9552::Address::from_pins(any(), any(), any()));
    keep((
        core::time::Duration::from(any::<Millis>()),
        u64::from(any::<Millis>()),
    ));
    keep(any::<pca9552::Led>() | any::<pca9552::Led>() | any::<pca9552::Led>());
    keep(any::<pca9552::Leds>().leds().collect::<pca9552::Leds>());
    keep(Digit::try_from(any::<u8>()));
    keep(pca9552::Address::new(any()));
    keep(pca9552::Address::compatible(any()));
    keep(pca9550::Address::from_pin(any()));
    keep(saa1064::Address::from_adr(any()));
    keep(saa1064::Address::try_from(any::<u8>()));
}

fn patterns() {
    keep(Step::hold(any(), any()));
    keep(Step::fade(any(), any(), any()));
    keep(Step::ramp(any(), any(), any()));
    keep(Pattern::flash(any(), any()));
    keep(Player::times(any(), any()));
    keep(Pattern::new(any()));
    keep(Pattern::blink(any(), any()));
    keep(Pattern::error_code(any()));
    keep(Pattern::fade(any(), any(), any()));
    keep(Pattern::breathe(any()));
    keep(Player::once(any()));
    keep(Player::repeat(any()));
    keep(any::<Player>().poll(any()));
    keep(Pattern::code(any(), any()));
    keep(any::<Pattern>().at(any()).is_lit());
    keep((Player::default(), any::<Player>().starting_at(any())));
    let player: &mut Player = any();
    keep(player.has_ended(any()));
    keep(player.brightness(any()));
    player.finish(any());
    player.fade_to(any(), any(), any());
}

fn bank<C: Chip>(bank: &mut Bank<C>) {
    bank.on(any::<C::Leds>());
    bank.off(any::<C::Leds>());
    bank.toggle(any::<C::Leds>());
    keep(bank.dim(any::<C::Leds>(), any()));
    keep(bank.blink(any::<C::Leds>(), any(), any()));
    keep(bank.set(any::<C::Leds>(), any()));
    bank.set_levels(any());
    keep(bank.set_lights(any()));
    keep(bank.set_channel(any(), any(), any()));
    bank.set_timer(any(), any());
    bank.select(any::<C::Leds>(), any());
    keep((bank.light(any()), bank.selector(any()), bank.oscillator()));
    keep((bank.channel(any()), bank.timer(any())));
}

fn blinker<C: Chip>() {
    keep(C::Address::try_from(any()));
    keep(C::Led::try_from(any()));
    keep(Blinker::<C, _>::new(Stub, any()).with_oscillator(any()));
    keep(any::<Blinker<C, Stub>>().with_inputs(any::<C::Leds>()));
    keep(any::<Blinker<C, Stub>>().with_outputs(any::<C::Leds>()));
    let leds: &mut Blinker<C, Stub> = any();
    keep((leds.set_pins(any::<C::Leds>(), any()), leds.low_outputs()));
    keep(leds.on(any::<C::Led>()));
    keep(leds.off(any::<C::Leds>()));
    keep(leds.toggle(any::<C::Leds>()));
    keep(leds.dim(any::<C::Leds>(), any()));
    keep(leds.blink(any::<C::Leds>(), any(), any()));
    keep(leds.set(any::<C::Leds>(), any()));
    keep(leds.set_levels(any()));
    keep(leds.set_lights(any()));
    keep(leds.animate(any(), |scene| {
        // Hidden, so that each call must be safe whatever was drawn before it.
        let scene = black_box(scene);
        scene.set(any::<C::Leds>(), any());
        scene.repeat(any::<C::Leds>(), any());
        scene.play(any::<C::Led>(), any());
        scene.scale(any::<C::Leds>(), any());
        scene.invert(any::<C::Leds>());
        scene.mix(any::<C::Leds>());
        scene.reserve_channel(any::<C::Leds>());
    }));
    keep(leds.update(|draft| {
        bank(draft);
        any()
    }));
    keep((leds.light(any()), leds.bank()));
    keep((leds.flush(), leds.resend(), leds.adopt(), leds.recover()));
    keep((leds.read_inputs(), leds.read_pin(any())));
    keep(any::<Blinker<C, Stub>>().release());
    let watched: &mut Watched<Blinker<C, Stub>> = any();
    keep(watched.animate(any(), |scene| keep(scene)));
    keep(watched.check(any()));
    keep(watched.adopted_driver());
    watched.set_interval(any());
    watched.request_check();
    keep(any::<Watched<Blinker<C, Stub>>>().adopting());
    handles::<RefCell<Watched<Blinker<C, Stub>>>>();
    handles::<Mutex<RefCell<Watched<Blinker<C, Stub>>>>>();
    handles::<RefCell<Blinker<C, Stub>>>();
    handles::<Mutex<RefCell<Blinker<C, Stub>>>>();
}

fn resettable<C: Resettable>() {
    blinker::<C>();
    keep(any::<&mut Blinker<C, Stub>>().reset(&mut Stub, &mut Stub));
}

fn handles<S: Shared<Bus = Stub>>() {
    keep((
        Pin::<S>::new(any(), any()),
        Pin::<S>::open_drain(any(), any()),
        Pin::<S>::chip_select(any(), any()),
    ));
    let mut pin: Pin<S> = any();
    keep((
        pin.set_low(),
        pin.set_high(),
        pin.set_state(any()),
        pin.toggle(),
    ));
    keep((
        pin.is_set_low(),
        pin.is_set_high(),
        pin.is_low(),
        pin.is_high(),
    ));
    let mut led = PwmLed::<S>::new(any(), any());
    keep((led.max_duty_cycle(), led.set_duty_cycle(any())));
    keep((
        led.set_duty_cycle_fully_off(),
        led.set_duty_cycle_fully_on(),
    ));
    keep((
        led.set_duty_cycle_fraction(any(), any()),
        led.set_duty_cycle_percent(any()),
    ));
}

fn frames() {
    keep(Frame::from_bytes(any()).bytes());
    keep(Frame::text(any()));
    keep(Frame::integer(any()));
    keep(Frame::fixed(any(), any()));
    keep(Frame::float(any()));
    keep(Frame::rounded(any(), any()));
    keep(Frame::hex(any()));
    keep(Frame::rounded_with_unit(any(), any(), any()));
    keep(Frame::fixed_with_unit(any(), any(), any()));
    keep(any::<Scroller>().at(any(), any()));
    keep(any::<Scroller>().once(any(), any()));
    keep(i2c_leds::checked!(Frame::text("FULL")));
    keep(Frame::time(any(), any()));
    keep(any::<Frame>().zero_padded(any()));
    keep(
        any::<Frame>()
            .with_digit(any(), any())
            .with_point(any(), any())
            .digit(any()),
    );
    keep(Font::new(any()).with_fallback(any()));
    keep(any::<Font>().text(any()));
    keep(any::<Font>().text_lossy(any()));
    keep(any::<Font>().scroll(any(), any()));
    keep(any::<Scroller>().next());
    keep(Wiring::new(any(), any()).map(Wiring::upside_down));
    keep(Current::from_milliamps(any()).map(Current::as_milliamps));
    keep((
        any::<Control>().width(),
        any::<Control>().blanking(),
        any::<Control>().current(),
    ));
    keep(Saa1064::new(Stub, any()).with_wiring(any()));
}

fn rows<const DIGITS: usize>() {
    keep(Row::<DIGITS>::text(any()));
    keep((
        Row::<DIGITS>::integer(any()),
        Row::<DIGITS>::fixed(any(), any()),
    ));
    keep((
        Row::<DIGITS>::float(any()),
        Row::<DIGITS>::rounded(any(), any()),
    ));
    keep((Row::<DIGITS>::hex(any()), Row::<DIGITS>::time(any(), any())));
    keep(Row::<DIGITS>::time_with_seconds(any(), any(), any()));
    let row = Row::<DIGITS>::from_bytes(any());
    keep((row.zero_padded(any()), row.digit(any())));
    keep((row.with_digit(any(), any()), row.with_point(any(), any())));
    row.frames().for_each(keep);
    keep(any::<Font>().text_row::<DIGITS>(any()));
    keep(any::<Font>().text_lossy_row::<DIGITS>(any()));
    keep(any::<Font>().scroll_row::<DIGITS>(any()));
    keep(any::<RowScroller<DIGITS>>().next());
    keep(any::<RowScroller<DIGITS>>().at(any(), any()));
    keep(any::<RowScroller<DIGITS>>().once(any(), any()));
    keep(Row::<DIGITS>::rounded_with_unit(any(), any(), any()));
    keep(Row::<DIGITS>::fixed_with_unit(any(), any(), any()));
}

fn formatting<const DIGITS: usize>() {
    keep(any::<Frame>().write_fmt(any()));
    keep(any::<Font>().format(any()));
    keep(any::<Row<DIGITS>>().write_fmt(any()));
    keep(any::<Font>().format_row::<DIGITS>(any()));
}

fn display<W: Layout>() {
    let display: &mut Saa1064<Stub, W> = any();
    keep((
        display.show(any()),
        display.set_width(any()),
        display.set_current(any()),
    ));
    keep((display.set_blanking(any()), display.set_segment_test(any())));
    keep(display.update(|bank| {
        bank.set_current(any());
        bank.set_blanking(any());
        bank.set_segment_test(any());
        bank.show(any())?;
        bank.set_width(any())
    }));
    keep((display.bank().frame(), display.bank().control()));
    keep((
        display.flush(),
        display.resend(),
        display.recover(),
        display.read_power_reset(),
    ));
    keep(any::<Saa1064<Stub, W>>().with_current(any()).release());
    let mut watched = black_box(Watched::<Saa1064<Stub, W>>::new(any(), any()));
    keep((watched.show(any(), any()), watched.check(any())));
    keep(watched.update(any(), |bank| bank.show(any())));
    keep(watched.driver_mut());
    keep(watched.driver());
    keep(watched.resending().into_driver());
}

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    loop {
        values();
        patterns();
        frames();
        rows::<1>();
        rows::<6>();
        rows::<20>();
        if !cfg!(feature = "no-formatting") {
            formatting::<1>();
            formatting::<6>();
            formatting::<20>();
        }
        display::<saa1064::StandardWiring>();
        display::<Wiring>();
        resettable::<pca9550::Pca9550Chip>();
        resettable::<pca9551::Pca9551Chip>();
        resettable::<pca9552::Pca9552Chip>();
        blinker::<pca9553::Pca9553Chip>();
        resettable::<pca9530::Pca9530Chip>();
        resettable::<pca9531::Pca9531Chip>();
        resettable::<pca9532::Pca9532Chip>();
        blinker::<pca9533::Pca9533Chip>();
        resettable::<lp3943::Lp3943Chip>();
        resettable::<lp3944::Lp3944Chip>();
        #[cfg(feature = "planted-panic")]
        keep(any::<Frame>().bytes()[any::<usize>()]);
    }
}
