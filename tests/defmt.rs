//! Every public value has `defmt::Format` and the usual traits. This is checked as it compiles.

use core::cell::RefCell;
use core::fmt::Debug;
use core::hash::Hash;

use embedded_hal::i2c::ErrorKind;
use i2c_leds::blinker::{Bank, Channel, Oscillator, PeriodRange, Pin, PwmLed, Selector, Timer};
use i2c_leds::pattern::{Cue, Millis, Pattern, Player, Step};
use i2c_leds::saa1064::{
    self, AdrLevel, Blanking, Control, Current, Digit, Font, Frame, Segments, Width,
};
use i2c_leds::{
    Brightness, Duty, Error, Light, Period, Refusal, pca9533, pca9550, pca9551, pca9552,
};

const fn value<T: defmt::Format + Copy + Debug + Eq + Hash + Send + Sync>() {}
const fn object<T: defmt::Format + Debug>() {}

/// A bus that is neither `Debug` nor `Format`, as `embedded-hal-bus`'s `RefCellDevice` is.
struct Opaque;

const _: () = {
    object::<(pca9552::Pca9552<Opaque>, saa1064::Saa1064<Opaque>)>();
    object::<i2c_leds::Watched<saa1064::Saa1064<Opaque, saa1064::Wiring>>>();
    #[cfg(feature = "async")]
    object::<(pca9552::Pca9552Async<Opaque>, saa1064::Saa1064Async<Opaque>)>();
    value::<(Brightness, Duty, Light, Period, Refusal, Error<ErrorKind>)>();
    value::<(Channel, Oscillator, PeriodRange, Selector, Timer)>();
    value::<(Cue, Millis, Pattern, Step)>();
    value::<i2c_leds::Pass<ErrorKind>>();
    object::<i2c_leds::Watched<pca9552::Pca9552<()>>>();
    value::<(
        pca9550::Led,
        pca9533::Led,
        pca9551::Led,
        pca9552::Led,
        pca9552::Address,
    )>();
    value::<(pca9550::Leds, pca9533::Leds, pca9551::Leds, pca9552::Leds)>();
    value::<(
        AdrLevel,
        Blanking,
        Control,
        Current,
        Digit,
        Font,
        Frame,
        Segments,
        Width,
    )>();
    value::<(saa1064::Wiring, saa1064::StandardWiring, saa1064::Row<6>)>();
    object::<saa1064::RowScroller<6>>();
    object::<(
        Player,
        saa1064::Scroller,
        Bank<pca9552::Pca9552Chip>,
        saa1064::Bank,
    )>();
    object::<(pca9552::Pca9552<()>, saa1064::Saa1064<()>)>();
    object::<(
        Pin<RefCell<pca9552::Pca9552<()>>>,
        PwmLed<RefCell<pca9552::Pca9552<()>>>,
    )>();
};
