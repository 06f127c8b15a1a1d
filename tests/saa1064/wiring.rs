//! Boards that are wired or mounted otherwise.

use i2c_leds::saa1064::{Address, Blanking, Frame, Saa1064, Width, Wiring};
use i2c_leds::{Refusal, sim};

use crate::common::Flavour;
use crate::rig::Call::*;
use crate::rig::{Rig, Script, text};

const A_TO_POINT: [u8; 8] = [0, 1, 2, 3, 4, 5, 6, 7];

fn digits(order: [u8; 4]) -> Wiring {
    Wiring::new(A_TO_POINT, order).unwrap()
}

#[test]
fn frame_is_mapped_onto_the_board() {
    let scrambled = Wiring::new([5, 4, 2, 1, 7, 6, 3, 0], [1, 2, 3, 4]).unwrap();
    for (wiring, typed, [one, two, three, four]) in [
        (Wiring::default(), "1234", [0x06, 0x5B, 0x4F, 0x66]),
        (digits([4, 3, 2, 1]), "1234", [0x66, 0x4F, 0x5B, 0x06]),
        (digits([2, 1, 4, 3]), "1234", [0x5B, 0x06, 0x66, 0x4F]),
        (digits([2, 3, 4, 1]), "1234", [0x66, 0x06, 0x5B, 0x4F]),
        (
            Wiring::STANDARD.upside_down(),
            "1234",
            [0x74, 0x79, 0x5B, 0x30],
        ),
        (
            Wiring::STANDARD.upside_down().upside_down(),
            "1234",
            [0x06, 0x5B, 0x4F, 0x66],
        ),
        // Turned over, the point between 2 and 3 is the one before the 3.
        (
            Wiring::STANDARD.upside_down(),
            "12.34",
            [0x74, 0xF9, 0x5B, 0x30],
        ),
        (
            Wiring::STANDARD.upside_down(),
            "1234.",
            [0x74, 0x79, 0x5B, 0xB0],
        ),
        (scrambled, "1-_.‾", [0x14, 0x08, 0x03, 0x20]),
        (scrambled.upside_down(), "1   ", [0x00, 0x00, 0x00, 0xC0]),
    ] {
        Script::run(Some(wiring), |display| {
            display.sends(Show(text(typed)), &[&[0x00, 0x17, one, two, three, four]]);
            assert_eq!(display.driver.state().0, text(typed));
        });
    }
}

#[test]
fn two_digits_follow_the_order_of_1_and_2() {
    for (wiring, visible) in [
        (digits([1, 2, 4, 3]), [0xE6, 0x5B, 0, 0]),
        (digits([4, 3, 2, 1]), [0x5B, 0xE6, 0, 0]),
        (Wiring::STANDARD.upside_down(), [0xDB, 0x74, 0, 0]),
    ] {
        let mut rig = Rig::new(Flavour::Blocking, Some(wiring));
        rig.driver.ok(Update(vec![
            SetWidth(Width::Two),
            Show(Frame::fixed(42, 1).unwrap()),
        ]));
        assert_eq!(rig.chip.visible(), visible);
        rig.driver.ok(SetBlanking(Blanking::Digits1And3));
        assert_eq!(rig.chip.visible(), [0, visible[1], 0, 0]);
    }
}

#[test]
fn every_segment_of_every_wiring_has_a_bit_of_its_own() {
    let mut rng = fastrand::Rng::with_seed(5);
    for _ in 0..50 {
        let (mut segments, mut order) = (A_TO_POINT, [1, 2, 3, 4]);
        rng.shuffle(&mut segments);
        rng.shuffle(&mut order);
        let mut rig = Rig::new(Flavour::Blocking, Wiring::new(segments, order).ok());
        for bit in 0..32 {
            rig.driver
                .ok(Show(Frame::from_bytes((1_u32 << bit).to_le_bytes())));
            let wired = 8 * (order[bit / 8] - 1) + segments[bit % 8];
            assert_eq!(u32::from_le_bytes(rig.chip.visible()), 1 << wired);
        }
    }
}

#[test]
fn wiring_given_later_applies_to_the_frame_on_show() {
    let bus = sim::Bus::new();
    let chip = bus.add_display(0x38).unwrap();
    let mut display = Saa1064::new(bus, Address::default());
    display.show(text("1")).unwrap();
    display.with_wiring(digits([4, 3, 2, 1])).flush().unwrap();
    assert_eq!(chip.visible(), [0, 0, 0, 0x06]);
}

#[test]
fn order_that_is_no_permutation_is_refused() {
    for segments in [
        [0; 8],
        [0, 1, 2, 3, 4, 5, 6, 6],
        [1, 2, 3, 4, 5, 6, 7, 8],
        [0, 1, 2, 3, 4, 5, 6, 255],
    ] {
        assert_eq!(
            Wiring::new(segments, [1, 2, 3, 4]),
            Err(Refusal::InvalidSegmentOrder)
        );
    }
    for code in 0..10_000_u16 {
        let order = [1, 10, 100, 1000].map(|place| (code / place % 10) as u8);
        let valid = (1..=4).all(|digit| order.contains(&digit));
        assert_eq!(
            Wiring::new(A_TO_POINT, order).err(),
            (!valid).then_some(Refusal::InvalidDigitOrder)
        );
    }
}

#[test]
fn bank_assigned_from_another_display_shows_in_this_one_s_wiring() {
    let bus = sim::Bus::new();
    let chip = bus.add_display(0x38).unwrap();
    let display = |wiring| Saa1064::new(bus.clone(), Address::default()).with_wiring(wiring);
    let (mut mirrored, mut straight) = (display(digits([4, 3, 2, 1])), display(Wiring::STANDARD));
    mirrored.show(text("1234")).unwrap();
    straight
        .update(|bank| {
            *bank = mirrored.bank().clone();
            Ok(())
        })
        .unwrap();
    assert_eq!(chip.text(), "1234");
}
