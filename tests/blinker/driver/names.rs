//! Addresses, LED names, and what values and errors print.

use std::collections::BTreeSet;

use embedded_hal::digital::PinState::{High, Low};
use embedded_hal::i2c::ErrorKind;
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use i2c_leds::blinker::{Chip, Flags};
use i2c_leds::*;

use crate::chips::{CHIPS, Facts};
use crate::rig::{HALF, QUARTER, SECOND, period_ms};

fn has_its_leds_and_addresses<C: Chip>(model: sim::Model) {
    let Facts {
        leds,
        addresses: [first, last],
        ..
    } = Facts::of(model);
    let addresses = first..=last;
    assert!(C::LEDS.iter().map(|&led| Into::<u8>::into(led)).eq(0..leds));
    for given in 0..=255 {
        assert_eq!(
            C::Address::try_from(given).ok().map(Into::into),
            addresses.contains(&given).then_some(given)
        );
        let expected = if given < leds {
            Ok((given, 1 << given))
        } else {
            Err(Refusal::NoSuchLed { given, count: leds })
        };
        assert_eq!(
            C::Led::try_from(given).map(|led| (led.into(), C::Leds::from(led).bits())),
            expected
        );
    }
    assert_eq!(C::Address::default().into(), *addresses.start());
}

#[test]
fn list_of_chips_names_every_file_in_src_chips() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src/chips")).unwrap();
    let files = folder.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let listed = CHIPS.iter().map(|chip| format!("{}.rs", chip.module));
    assert_eq!(
        BTreeSet::from_iter(files.filter(|name| name.ends_with(".rs") && name != "mod.rs")),
        BTreeSet::from_iter(listed),
        "add the chip to tests/common/chips.rs"
    );
}

#[test]
fn each_chip_has_its_own_leds_and_addresses() {
    every_blinker!(has_its_leds_and_addresses);
}

#[test]
fn pins_and_variants_give_addresses_at_compile_time() {
    use pca9552::Address;
    const THREE_PINS: [Address; 4] = [
        Address::from_pins(Low, Low, High),
        Address::from_pins(Low, High, Low),
        Address::from_pins(High, Low, Low),
        Address::from_pins(High, High, High),
    ];
    assert_eq!(THREE_PINS.map(u8::from), [0x61, 0x62, 0x64, 0x67]);
    assert_eq!(
        [Low, High].map(pca9550::Address::from_pin).map(u8::from),
        [0x60, 0x61]
    );
    assert_eq!(
        [pca9533::Address::VARIANT_01, pca9533::Address::VARIANT_02].map(u8::from),
        [0x62, 0x63]
    );
}

#[test]
fn eight_bit_address_gets_an_error_that_names_its_seven_bit_form() {
    let eight_bit = |given, seven_bit| Some(Refusal::EightBitAddress { given, seven_bit });
    assert_eq!(
        pca9552::Address::try_from(0xC0).err(),
        eight_bit(0xC0, 0x60)
    );
    assert_eq!(
        pca9533::Address::try_from(0xC4).err(),
        eight_bit(0xC4, 0x62)
    );
    assert_eq!(
        pca9533::Address::try_from(0xC7).err(),
        eight_bit(0xC7, 0x63)
    );
    assert_eq!(
        pca9552::Address::compatible(0x80).err(),
        eight_bit(0x80, 0x40)
    );
    assert_eq!(
        pca9552::Address::try_from(0x7F),
        Err(Refusal::AddressOutOfRange {
            given: 0x7F,
            first: 0x60,
            last: 0x67
        })
    );
}

#[test]
fn compatible_part_needs_the_explicit_constructor() {
    assert!(pca9552::Address::try_from(0x30).is_err());
    for given in 0..=255 {
        let unreserved = (0x08..=0x77).contains(&given).then_some(given);
        assert_eq!(
            pca9552::Address::compatible(given).ok().map(u8::from),
            unreserved
        );
    }
}

#[test]
fn calls_take_sets_or_single_leds_and_work_with_the_question_mark() -> Result<(), Error<ErrorKind>>
{
    use pca9552::{Address, Led, Leds, Pca9552};
    let i2c = Mock::new(&[
        Transaction::write(
            0x30,
            vec![0x12, 0xFF, 0x80, 0xFF, 0x80, 0x50, 0x55, 0x55, 0x55],
        ),
        Transaction::write(0x30, vec![0x06, 0x54]),
        Transaction::write(0x30, vec![0x02, 0x2B]),
        Transaction::write(0x30, vec![0x07, 0x56]),
        Transaction::write(0x30, vec![0x14, 0x00, 0xC0, 0x54, 0x5E]),
    ]);
    let mut leds = Pca9552::new(i2c, Address::compatible(0x30)?);
    leds.on(Leds::LED0 | Leds::LED1)?;
    leds.off(Led::try_from(1)?)?;
    leds.blink(Leds::LED4, SECOND, HALF)?;
    leds.dim(Led::Led5, QUARTER)?;
    leds.release().done();
    Ok(())
}

#[test]
fn values_debug_readably() {
    assert_eq!(
        format!("{:?}", pca9552::Leds::LED0 | pca9552::Leds::LED9),
        "Leds(LED0 | LED9)"
    );
    assert_eq!(
        format!("{:?}", pca9552::Address::default()),
        "Address(0x60)"
    );
    assert_eq!(
        format!("{:?}", Light::Blink(period_ms(250), HALF)),
        "Blink(Period(250.000 ms), Duty(128))"
    );
    assert_eq!(
        format!("{:?}", lp3943::Lp3943Chip::OSCILLATOR.periods()),
        "PeriodRange(6.250 ms to 1600.000 ms)"
    );
}

#[test]
fn errors_name_their_cause() {
    use Refusal::*;
    for (refusal, text) in [
        (
            EightBitAddress {
                given: 0xC0,
                seven_bit: 0x60,
            },
            "0xC0 is an 8-bit address; its 7-bit form is 0x60",
        ),
        (
            AddressOutOfRange {
                given: 0x30,
                first: 0x60,
                last: 0x67,
            },
            "address 0x30 is outside 0x60 to 0x67",
        ),
        (
            NoSuchLed { given: 4, count: 4 },
            "there is no LED4: the chip has 4 LEDs, numbered from 0",
        ),
        (
            PeriodOutOfRange(pca9552::Pca9552Chip::OSCILLATOR.periods()),
            "the period is outside the chip's range of 22.727 ms to 5818.182 ms",
        ),
        (
            NoFreeChannel,
            "other LEDs use both channels at other settings",
        ),
        (
            UnreachableDuty(Duty::FULL),
            "this chip's channels cannot make a duty of 256/256",
        ),
        (
            UnknownCharacter('€'),
            "the font has no glyph for '€' (U+20AC)",
        ),
        (
            TextTooLong { digits: 5 },
            "the text needs 5 digits, and a frame has 4",
        ),
        (
            NoSuchCurrent(7),
            "7 mA is not one of 0 to 21 mA in steps of 3",
        ),
    ] {
        let error: Box<dyn std::error::Error> = Box::new(Error::<ErrorKind>::from(refusal));
        assert_eq!(
            (refusal.to_string().as_str(), error.to_string().as_str()),
            (text, text)
        );
    }
    assert_eq!(
        Error::Bus(ErrorKind::Overrun).to_string(),
        "I2C transfer failed: Overrun"
    );
    let dead_bus = Error::<ErrorKind>::DeadBus.to_string();
    assert!(dead_bus.contains("SDA may be held low") && dead_bus.contains("absent"));
}

#[test]
fn address_that_is_out_of_range_in_both_forms_gets_the_range() {
    let range = |given, first, last| Some(Refusal::AddressOutOfRange { given, first, last });
    assert_eq!(
        pca9552::Address::try_from(0x96).err(),
        range(0x96, 0x60, 0x67)
    );
    assert_eq!(
        pca9533::Address::try_from(0xC1).err(),
        range(0xC1, 0x62, 0x63)
    );
    assert_eq!(
        pca9552::Address::compatible(0xF0).err(),
        range(0xF0, 0x08, 0x77)
    );
    assert_eq!(
        pca9552::Address::compatible(0x7F).err(),
        range(0x7F, 0x08, 0x77)
    );
    for given in 0..=u8::MAX {
        for make in [pca9552::Address::new, pca9552::Address::compatible] {
            if let Err(Refusal::EightBitAddress { seven_bit, .. }) = make(given) {
                assert!(make(seven_bit).is_ok(), "{given:#X}");
            }
        }
    }
    const FRONT: Result<pca9552::Address, Refusal> = pca9552::Address::new(0x64);
    assert_eq!(FRONT.map(u8::from), Ok(0x64));
}

#[test]
fn leds_combine_into_sets_and_come_out_again() {
    use pca9552::{Led, Leds};

    assert_eq!((Led::Led4 | Led::Led5 | Led::Led15).bits(), 0x8030);
    assert_eq!((Led::Led0 | Leds::LED0 | Leds::LED2).bits(), 0x0005);
    let set: Leds = [Led::Led9, Led::Led1, Led::Led9].into_iter().collect();
    assert_eq!(set.bits(), 0x0202);
    assert!(set.leds().eq([Led::Led1, Led::Led9]));
    assert!(
        pca9550::Leds::from_bits_retain(0xFFFE)
            .leds()
            .eq([pca9550::Led::Led1])
    );
}

#[test]
fn millis_convert_to_what_timers_take() {
    use i2c_leds::pattern::Millis;
    use std::time::Duration;

    assert_eq!(Duration::from(Millis(1234)), Duration::from_millis(1234));
    assert_eq!(
        Duration::from(Millis::MAX),
        Duration::from_millis(0xFFFF_FFFF)
    );
    assert_eq!(u64::from(Millis::MAX), 0xFFFF_FFFF);
}

#[test]
fn mask_makes_a_set_in_a_const() {
    use pca9552::{Led, Leds};

    const KEYS: Leds = Led::Led1.mask().union(Led::Led15.mask());
    assert_eq!(KEYS.bits(), 0x8002);
    assert!(KEYS.contains(Led::Led15.mask()) && !KEYS.contains(Led::Led0.mask()));
    assert_eq!(pca9550::Led::ALL.map(|led| led.mask().bits()), [1, 2]);
    assert_eq!(pca9533::Led::Led3.mask().bits(), 0x08);
    assert_eq!(pca9551::Led::Led7.mask().bits(), 0x80);
}

#[test]
fn map_bus_converts_only_a_bus_error() {
    let errors = [
        Error::Bus("nack"),
        Error::Refused(Refusal::NoFreeChannel),
        Error::DeadBus,
    ];
    let expected = [
        Error::Bus(4),
        Error::Refused(Refusal::NoFreeChannel),
        Error::DeadBus,
    ];
    assert_eq!(errors.map(|error| error.map_bus(str::len)), expected);
}

#[test]
fn drivers_are_debug_on_any_bus_and_show_their_address_in_hexadecimal() {
    struct NotDebug;

    let leds = pca9552::Address::new(0x62).unwrap();
    let display = saa1064::Address::new(0x3B).unwrap();
    let wired = saa1064::Saa1064::new(NotDebug, display).with_wiring(saa1064::Wiring::STANDARD);
    let watched = Watched::new(pca9552::Pca9552::new(NotDebug, leds), Millis(1000));
    let drivers: [(&dyn std::fmt::Debug, _); 6] = [
        (&pca9552::Pca9552::new(NotDebug, leds), "0x62"),
        (&pca9552::Pca9552Async::new(NotDebug, leds), "0x62"),
        (&watched, "0x62"),
        (&saa1064::Saa1064::new(NotDebug, display), "0x3B"),
        (&saa1064::Saa1064Async::new(NotDebug, display), "0x3B"),
        (&wired, "0x3B"),
    ];
    for (driver, address) in drivers {
        let printed = format!("{driver:?}");
        assert!(
            printed.contains(&format!("address: {address},")),
            "{printed}"
        );
    }
}
