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
fn bare_hal_loses_a_write_wherever_a_read_s_stop_can_pass_for_the_write_s() {
    for controller in Controller::every().chain([Controller::LIKELY]) {
        let is_stop_forgotten =
            controller.stop.is_zero() && controller.disabling != Disabling::ClearsNothing;
        let expected = if is_stop_forgotten {
            "Ok(HidesNacks)"
        } else {
            "Ok(LosesWrites)"
        };
        assert_eq!(verdict(controller, true), [expected]);
    }
}
