//! The release image of `examples/firmware`, on an emulated Pico. Its delay spins, which is slow to
//! emulate, so these runs are short.

use std::time::Duration;

use i2c_leds::sim::{self, Output};
use pico_emulator::{Pico, STARTER};

const fn ms(millis: u64) -> Duration {
    Duration::from_millis(millis)
}

const fn blinking(period_ms: u64) -> Output {
    Output::Pulsed {
        period: ms(period_ms),
        lit_256ths: 128,
    }
}

#[test]
fn leds_and_digits_come_up_and_are_back_within_a_second_of_a_power_cut() {
    let bus = sim::Bus::new();
    let leds = bus.add_blinker(sim::Model::Pca9552, 0x60).unwrap();
    let display = bus.add_display(0x38).unwrap();
    let mut pico = Pico::new(&STARTER, &bus);
    let cut_power = || (leds.power_off(), display.power_off());
    let give_power = || (leds.power_on(), display.power_on());
    let assert_shows = |fault: Output, text: &str| {
        assert_eq!(leds.outputs()[..3], [Output::On, blinking(1000), fault]);
        assert_eq!(leds.outputs()[3..], [Output::Off; 13]);
        assert_eq!((display.text().as_str(), display.milliamps()), (text, 3));
    };

    pico.run_for(ms(100));
    assert_shows(Output::Off, "   0");
    assert_eq!(pico.take_log(), ["the panel works"]);

    // No transfer notices this power cut.
    cut_power();
    give_power();
    pico.run_for(ms(300));
    assert_shows(Output::Off, "   0");

    // This one lasts for two refreshes, and the button is pressed meanwhile.
    cut_power();
    pico.is_button_down = true;
    pico.run_for(ms(500));
    let no_answer = "the panel failed: Leds(Bus(NoAcknowledge(Address)))";
    assert_eq!(pico.take_log(), [no_answer]);
    give_power();
    pico.run_for(ms(300));
    assert_shows(blinking(250), "   1");
    assert_eq!(pico.take_log(), ["the panel works"]);
}

#[test]
fn power_cut_in_the_middle_of_a_refresh_is_repaired_by_the_next() {
    // The first refresh takes about 4 ms, and starts within 1 ms.
    for cut_at in (1..=10).map(|step| Duration::from_micros(450 * step)) {
        let bus = sim::Bus::new();
        let leds = bus.add_blinker(sim::Model::Pca9552, 0x60).unwrap();
        let display = bus.add_display(0x38).unwrap();
        let mut pico = Pico::new(&STARTER, &bus);
        pico.run_for(cut_at);
        leds.power_off();
        display.power_off();
        pico.run_for(ms(10));
        leds.power_on();
        display.power_on();
        pico.run_for(ms(260));
        let seen = (&leds.outputs()[..2], display.text());
        assert_eq!(
            seen,
            (&[Output::On, blinking(1000)][..], "   0".into()),
            "{cut_at:?}"
        );
    }
}

#[test]
fn absent_display_is_logged_once_and_does_not_hold_up_the_leds() {
    let bus = sim::Bus::new();
    let leds = bus.add_blinker(sim::Model::Pca9552, 0x60).unwrap();
    let mut pico = Pico::new(&STARTER, &bus);
    pico.run_for(ms(100));
    pico.is_button_down = true;
    pico.run_for(ms(200));
    assert_eq!(
        leds.outputs()[..3],
        [Output::On, blinking(1000), blinking(250)]
    );
    let no_answer = "the panel failed: Display(Bus(NoAcknowledge(Address)))";
    assert_eq!(pico.take_log(), [no_answer]);
}
