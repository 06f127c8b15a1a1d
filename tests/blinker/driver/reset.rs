//! The RESET pin.

use embedded_hal::digital::{ErrorKind, ErrorType, OutputPin};
use embedded_hal_mock::eh1::MockError;
use embedded_hal_mock::eh1::digital::{Mock, State, Transaction};
use i2c_leds::Light;
use i2c_leds::blinker::{Blinker, BlinkerAsync, Oscillator, Resettable};
use i2c_leds::pca9552::{Address, Led, Pca9552, Pca9552Async};
use i2c_leds::sim::{self, Model, Output};

fn reset_darkens_the_leds_and_starts_the_driver_again<C: Resettable>(model: Model) {
    let bus = sim::Bus::new();
    let chip = bus.add_blinker(model, 0x61).unwrap();
    let (address, led) = (
        C::Address::try_from(0x61).unwrap(),
        C::Led::try_from(1).unwrap(),
    );
    let oscillator = Oscillator::from_decihertz(123).unwrap();
    let mut pin = chip.reset_pin().unwrap();

    let mut leds = Blinker::<C, _>::new(bus.clone(), address).with_oscillator(oscillator);
    leds.on(led).unwrap();
    let first_write = bus.take_traffic();
    leds.reset(&mut pin, &mut bus.delay()).unwrap();
    assert_eq!(
        (chip.output(1), leds.light(led), leds.bank().oscillator()),
        (Output::Off, Light::Off, oscillator)
    );
    leds.on(led).unwrap();
    assert_eq!(bus.take_traffic(), first_write);

    let mut leds = BlinkerAsync::<C, _>::new(bus.clone(), address);
    embassy_futures::block_on(leds.adopt()).unwrap();
    leds.reset(&mut pin, &mut bus.delay()).unwrap();
    assert_eq!((chip.output(1), leds.light(led)), (Output::Off, Light::Off));
    embassy_futures::block_on(leds.on(led)).unwrap();
    assert_eq!((chip.output(1), bus.violations()), (Output::On, vec![]));
}

#[test]
fn reset_works_on_every_chip_that_has_the_pin() {
    macro_rules! test {
        ([] $(($name:tt $module:ident $driver:ident $chip:ident $leds:tt $reset:tt $facts:tt))*) => {
            $(test!($reset, i2c_leds::$module::$chip, Model::$driver);)*
        };
        (true, $chip:ty, $model:expr) => {
            reset_darkens_the_leds_and_starts_the_driver_again::<$chip>($model)
        };
        (false, $chip:ty, $model:expr) => {
            assert!(sim::Bus::new().add_blinker($model, 0x62).unwrap().reset_pin().is_none())
        };
    }
    with_chips!(test []);
}

#[test]
fn pin_error_keeps_the_request_and_sends_all_of_it_again() {
    let broken = MockError::Io(std::io::ErrorKind::Other);
    let (low, high) = (Transaction::set(State::Low), Transaction::set(State::High));
    for edges in [
        vec![low.clone().with_error(broken.clone()), high.clone()],
        vec![low, high.with_error(broken.clone())],
    ] {
        let bus = sim::Bus::new();
        let chip = bus.add_blinker(Model::Pca9552, 0x60).unwrap();
        let mut leds = Pca9552::new(bus.clone(), Address::default());
        leds.on(Led::Led0).unwrap();
        bus.take_traffic();

        let mut pin = Mock::new(&edges);
        assert_eq!(leds.reset(&mut pin, &mut bus.delay()), Err(broken.clone()));
        pin.done();
        leds.flush().unwrap();
        assert_eq!(
            (chip.output(0), bus.take_traffic().bytes()),
            (Output::On, 10)
        );
    }
}

#[test]
fn pin_that_moves_and_then_reports_an_error_is_released() {
    struct Flaky(sim::ResetPin);
    impl ErrorType for Flaky {
        type Error = ErrorKind;
    }
    impl OutputPin for Flaky {
        fn set_low(&mut self) -> Result<(), ErrorKind> {
            self.0.set_low().unwrap();
            Err(ErrorKind::Other)
        }

        fn set_high(&mut self) -> Result<(), ErrorKind> {
            self.0.set_high().map_err(|never| match never {})
        }
    }

    let bus = sim::Bus::new();
    let chip = bus.add_blinker(Model::Pca9552, 0x60).unwrap();
    let mut pin = Flaky(chip.reset_pin().unwrap());
    let mut leds = Pca9552::new(bus.clone(), Address::default());
    leds.on(Led::Led0).unwrap();
    assert_eq!(
        leds.reset(&mut pin, &mut bus.delay()),
        Err(ErrorKind::Other)
    );
    assert_eq!((leds.flush(), chip.output(0)), (Ok(()), Output::On));

    let mut leds = Pca9552Async::new(bus.clone(), Address::default());
    assert_eq!(
        leds.reset(&mut pin, &mut bus.delay()),
        Err(ErrorKind::Other)
    );
    assert_eq!(embassy_futures::block_on(leds.flush()), Ok(()));
    assert_eq!(bus.violations(), []);
}
