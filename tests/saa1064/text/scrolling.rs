//! Scrolling by the clock.

use fastrand::Rng;
use i2c_leds::Millis;
use i2c_leds::saa1064::{Font, Frame, Row, Width};

use crate::rig::text;

#[test]
fn text_made_at_run_time_scrolls_round_and_round() {
    let address = std::net::Ipv4Addr::new(10, 0, 0, 17).to_string();
    let at = |elapsed| {
        Font::STANDARD
            .scroll(&address, Width::Four)
            .unwrap()
            .at(elapsed, Millis(300))
    };
    for (elapsed, reads, wait) in [
        (0, "10.0.0.", 300),
        (299, "10.0.0.", 1),
        (300, "0.0.0.1", 300),
        (850, "0.0.17", 50),
        (900, "10.0.0.", 300),
        // That is 14,316,557 steps and 195 ms.
        (u32::MAX, "0.0.17", 105),
    ] {
        assert_eq!(at(elapsed), (text(reads), Millis(wait)), "{elapsed}");
    }
}

#[test]
fn text_that_fits_stands_still() {
    for fits in ["", "1.2.3.4.", "Err\n"] {
        let scroller = Font::STANDARD.scroll(fits, Width::Four).unwrap();
        assert_eq!(scroller.at(12_345, Millis(300)), (text(fits), Millis::MAX));
    }
}

#[test]
fn step_of_zero_is_a_millisecond_and_frames_already_taken_make_no_difference() {
    let mut scroller = Font::STANDARD.scroll_row::<2>("1234").unwrap();
    assert_eq!(scroller.by_ref().count(), 3);
    assert_eq!(
        scroller.at(4, Millis(0)),
        (Row::text("23").unwrap(), Millis(1))
    );
    assert_eq!(
        scroller.at(4, Millis::MAX),
        (Row::text("12").unwrap(), Millis(u32::MAX - 4))
    );
}

#[test]
fn frames_are_those_of_the_iterator() {
    let mut rng = Rng::with_seed(21);
    let characters = ['1', 'A', '.', '.', ' ', '℃', '…', '\u{200B}', '!', '\u{A0}'];
    for _ in 0..1000 {
        let body: String = (0..rng.u8(..14))
            .map(|_| characters[rng.usize(..characters.len())])
            .collect();
        let text = body + ["", " ", "\r\n", " \t "][rng.usize(..4)];
        let (step, width) = (rng.u32(1..500), [Width::Two, Width::Four][rng.usize(..2)]);
        let frames = Font::STANDARD.scroll(&text, width).unwrap();
        let rows = Font::STANDARD.scroll_row::<6>(&text).unwrap();
        for (turn, (frame, row)) in (0..30).zip(frames.clone().cycle().zip(rows.clone().cycle())) {
            let elapsed = turn * step + rng.u32(..step);
            assert_eq!(frames.at(elapsed, Millis(step)).0, frame, "{text:?}");
            assert_eq!(rows.at(elapsed, Millis(step)).0, row, "{text:?}");
        }
    }
}

#[test]
fn once_shows_each_frame_for_one_step_and_then_nothing() {
    let (three, short) = (["1234", "2345", "3456"], ["Hi"]);
    for (text, frames) in [("123456", &three[..]), ("Hi", &short), ("", &[""])] {
        let scroller = Font::STANDARD.scroll(text, Width::Four).unwrap();
        let rows = Font::STANDARD.scroll_row::<4>(text).unwrap();
        for (step, step_ms) in [(Millis(300), 300), (Millis(0), 1), (Millis::MAX, u32::MAX)] {
            for elapsed_ms in (0..1300).chain([u32::MAX]) {
                let shown = frames.get((elapsed_ms / step_ms) as usize);
                let wait = Millis(step_ms - elapsed_ms % step_ms);
                let expected = shown.map(|text| (Frame::text(text).unwrap(), wait));
                assert_eq!(scroller.once(elapsed_ms, step), expected);
                let row = rows.once(elapsed_ms, step);
                assert_eq!(
                    row.map(|(row, wait)| (Frame::from_bytes(row.bytes()), wait)),
                    expected
                );
            }
        }
    }
    let narrow = Font::STANDARD.scroll("1.23", Width::Two).unwrap();
    let frames = [0, 1, 2].map(|ms| narrow.once(ms, Millis(1)).map(|shown| shown.0));
    assert_eq!(
        frames,
        [Frame::text("1.2").ok(), Frame::text("23").ok(), None]
    );
}
