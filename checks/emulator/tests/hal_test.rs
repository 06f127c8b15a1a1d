//! The manual's test of a HAL, on `rp2040-hal` with and without the starter's wrapper.

use std::time::Duration;

use i2c_leds::sim;
use pico_emulator::{Controller, Disabling, HAL_TEST, Pico};

fn verdict(controller: Controller, is_bare: bool) -> Vec<String> {
    let bus = sim::Bus::new();
    bus.add_blinker(sim::Model::Pca9552, 0x60).unwrap();
    let mut pico = Pico::with_controller(&HAL_TEST, &bus, controller);
    pico.is_button_down = is_bare;
    pico.run_for(Duration::from_secs(1));
    pico.take_log()
}

#[test]
fn wrapped_hal_passes() {
    for controller in Controller::every() {
        assert_eq!(verdict(controller, false), ["Ok(Sound)"]);
    }
}

#[test]
fn bare_hal_never_passes_and_loses_a_write_with_a_stop_of_a_likely_length() {
    for controller in Controller::every().chain([Controller::LIKELY]) {
        let verdict = verdict(controller, true);
        // The HAL loses a write only if it still finds the STOP of the read before it.
        if controller.stop >= Controller::LIKELY.stop
            || controller.disabling == Disabling::ClearsNothing
        {
            assert_eq!(verdict, ["Ok(LosesWrites)"]);
        } else if controller.stop.is_zero() {
            assert_eq!(verdict, ["Ok(HidesNacks)"]);
        } else {
            // The recipe takes about as long from its read to its write as this STOP does.
            assert!(verdict == ["Ok(LosesWrites)"] || verdict == ["Ok(HidesNacks)"]);
        }
    }
}
