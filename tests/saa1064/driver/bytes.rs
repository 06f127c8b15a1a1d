//! The exact bytes of each call, on mocks.

use embassy_futures::block_on;
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use i2c_leds::saa1064::{
    Address, AdrLevel, Blanking, Current, Frame, Saa1064, Saa1064Async, Width, Wiring,
};
use i2c_leds::{Error, Refusal};

use crate::rig::Call::*;
use crate::rig::{Script, status, text, write};

const FIRST_1234: &[u8] = &[0x00, 0x17, 0x06, 0x5B, 0x4F, 0x66];

#[test]
fn gap_of_two_is_written_through_and_gap_of_three_starts_a_new_write() {
    Script::run(None, |display| {
        display.sends(Show(text("1234")), &[FIRST_1234]);
        display.sends(Show(text("0230")), &[&[0x01, 0x3F, 0x5B, 0x4F, 0x3F]]);
        display.sends(
            Update(vec![Show(text("0231")), SetCurrent(Current::Ma6)]),
            &[&[0x00, 0x27], &[0x04, 0x06]],
        );
        display.sends(Update(vec![Show(text("8888")), Show(text("0231"))]), &[]);
    });
}

#[test]
fn old_digits_do_not_remain() {
    Script::run(None, |display| {
        display.sends(
            Show(Frame::fixed(1000, 1).unwrap()),
            &[&[0x00, 0x17, 0x06, 0x3F, 0xBF, 0x3F]],
        );
        display.sends(
            Show(Frame::fixed(999, 1).unwrap()),
            &[&[0x01, 0x00, 0x6F, 0xEF, 0x6F]],
        );
    });
}

#[test]
fn current_keeps_the_other_control_bits() {
    Script::run(None, |display| {
        display.sends(
            Update(vec![SetSegmentTest(true), SetCurrent(Current::Ma3)]),
            &[&[0x00, 0x1F, 0, 0, 0, 0]],
        );
        display.sends(SetCurrent(Current::Ma21), &[&[0x00, 0x7F]]);
        display.sends(SetSegmentTest(false), &[&[0x00, 0x77]]);
        for (milliamps, control) in [
            (0, 0x07),
            (3, 0x17),
            (6, 0x27),
            (9, 0x37),
            (12, 0x47),
            (15, 0x57),
            (18, 0x67),
            (21, 0x77),
        ] {
            display.sends(
                SetCurrent(Current::from_milliamps(milliamps).unwrap()),
                &[&[0x00, control]],
            );
            assert_eq!(display.driver.state().1.current().as_milliamps(), milliamps);
        }
    });
}

#[test]
fn current_between_or_above_the_steps_is_refused() {
    for milliamps in (0..=255).filter(|milliamps| milliamps % 3 != 0 || *milliamps > 21) {
        assert_eq!(
            Current::from_milliamps(milliamps),
            Err(Refusal::NoSuchCurrent(milliamps))
        );
    }
}

#[test]
fn blanking_of_four_digits_is_one_control_write() {
    Script::run(None, |display| {
        display.sends(Show(text("1234")), &[FIRST_1234]);
        for (blanking, control) in [
            (Blanking::Digits1And3, 0x15),
            (Blanking::Digits2And4, 0x13),
            (Blanking::All, 0x11),
            (Blanking::None, 0x17),
        ] {
            display.sends(SetBlanking(blanking), &[&[0x00, control]]);
            assert_eq!(display.driver.state().1.blanking(), blanking);
        }
    });
}

#[test]
fn two_digits_show_short_text_and_short_numbers_and_blank_by_their_registers() {
    Script::run(None, |display| {
        display.sends(SetWidth(Width::Two), &[&[0x00, 0x16, 0, 0, 0, 0]]);
        assert_eq!(display.driver.state().1.width(), Width::Two);
        display.sends(Show(text("Hi")), &[&[0x01, 0x76, 0x10]]);
        display.sends(Show(Frame::integer(7).unwrap()), &[&[0x01, 0x00, 0x07]]);
        display.sends(Show(Frame::integer(42).unwrap()), &[&[0x01, 0x66, 0x5B]]);
        display.sends(SetBlanking(Blanking::Digits1And3), &[&[0x00, 0x14, 0x00]]);
        display.sends(SetBlanking(Blanking::None), &[&[0x00, 0x16, 0x66]]);
        display.sends(
            SetWidth(Width::Four),
            &[&[0x00, 0x17, 0x00, 0x00, 0x66, 0x5B]],
        );
    });
}

#[test]
fn frame_too_wide_for_two_digits_is_refused_whichever_comes_first() {
    let too_wide = Err(Error::Refused(Refusal::FrameTooWide));
    Script::run(None, |display| {
        display.sends(Show(text("1234")), &[FIRST_1234]);
        assert_eq!(display.expect(SetWidth(Width::Two), &[]), too_wide);
        display.sends(
            Update(vec![Show(text("12")), SetWidth(Width::Two)]),
            &[&[0x00, 0x16, 0x06, 0x5B, 0x00, 0x00]],
        );
        for wide in ["123", " 123", " 12", "1  ."] {
            assert_eq!(display.expect(Show(text(wide)), &[]), too_wide);
            assert_eq!(
                display.expect(Update(vec![SetSegmentTest(true), Show(text(wide))]), &[]),
                too_wide
            );
        }
        display.sends(Flush, &[]);
        assert_eq!(display.driver.state().0, text("12"));
    });
}

#[test]
fn flag_that_was_read_is_remembered_until_the_display_is_rewritten() {
    Script::run(None, |display| {
        display.sends(Show(text("1234")), &[FIRST_1234]);
        assert_eq!(
            display.expect(ReadPowerReset, &[status(0x80)]),
            Ok(Some(true))
        );
        assert_eq!(
            display.expect(ReadPowerReset, &[status(0x00)]),
            Ok(Some(false))
        );
        assert_eq!(
            display.expect(Recover, &[status(0x00), write(FIRST_1234)]),
            Ok(Some(true))
        );
    });
}

#[test]
fn addresses_follow_the_adr_level_and_eight_bit_ones_are_named() {
    let levels = [
        AdrLevel::Ground,
        AdrLevel::ThreeEighths,
        AdrLevel::FiveEighths,
        AdrLevel::Vcc,
    ];
    assert_eq!(
        levels.map(Address::from_adr).map(u8::from),
        [0x38, 0x39, 0x3A, 0x3B]
    );
    for given in 0..=0x7F {
        let expected = match given {
            0x38..=0x3B => Ok(given),
            0x70..=0x77 => Err(Refusal::EightBitAddress {
                given,
                seven_bit: given / 2,
            }),
            _ => Err(Refusal::AddressOutOfRange {
                given,
                first: 0x38,
                last: 0x3B,
            }),
        };
        assert_eq!(Address::try_from(given).map(u8::from), expected);
    }
}

#[test]
fn driver_holds_at_most_12_bytes_beside_its_bus() {
    assert!(size_of::<Saa1064<()>>().max(size_of::<Saa1064Async<()>>()) <= 12);
}

#[test]
fn with_current_uses_no_bus_and_goes_out_with_the_first_frame_on_any_wiring() {
    // C5 alone gives 6 mA.
    let first = Transaction::write(0x38, vec![0x00, 0x27, 0x06, 0x5B, 0x4F, 0x66]);
    let mut i2c = Mock::new(&vec![first; 4]);
    let blocking = || Saa1064::new(i2c.clone(), Address::default());
    let not_blocking = || Saa1064Async::new(i2c.clone(), Address::default());
    let (frame, current, wiring) = (text("1234"), Current::Ma6, Wiring::STANDARD);

    let mut display = blocking().with_current(current).with_wiring(wiring);
    display.show(frame).unwrap();
    let mut display = blocking().with_wiring(wiring).with_current(current);
    display.show(frame).unwrap();
    let mut display = not_blocking().with_current(current);
    block_on(display.show(frame)).unwrap();
    let mut display = not_blocking().with_wiring(wiring).with_current(current);
    block_on(display.show(frame)).unwrap();
    i2c.done();
}

#[test]
fn with_current_on_a_driver_in_use_goes_out_with_the_next_write() {
    let mut i2c = Mock::new(&[
        Transaction::write(0x38, FIRST_1234.to_vec()),
        Transaction::write(0x38, vec![0x00, 0x27]),
    ]);
    let mut display = Saa1064::new(&mut i2c, Address::default());
    display.show(text("1234")).unwrap();
    display.with_current(Current::Ma6).flush().unwrap();
    i2c.done();
}
