//! Adopting registers that are all zeros or all ones, which may be a healthy chip or a dead bus.

use std::cell::RefCell;
use std::time::Duration;

use embedded_hal::digital::{InputPin, OutputPin};
use embedded_hal::i2c::{ErrorKind, I2c};
use i2c_leds::blinker::{Blinker, BlinkerAsync, Chip, Pin};
use i2c_leds::pca9532::{Led, Pca9532Chip};
use i2c_leds::sim::{self, Model, Output};
use i2c_leds::{Error, Millis, Watched};

use crate::chips::Facts;
use crate::common::{FLAVOURS, Fault, Flavour};
use crate::rig::bus_with;
use crate::wire::Wire;

const RESTART: Duration = Duration::from_millis(1);

/// A chip that other firmware has filled with one byte, and firmware that has just started.
struct Board<C> {
    bus: sim::Bus,
    wire: Wire,
    chip: sim::Blinker,
    blocking: RefCell<Watched<Blinker<C, Wire>>>,
    not_blocking: Watched<BlinkerAsync<C, Wire>>,
}

impl<C: Chip> Board<C> {
    fn filled_with(byte: u8, model: Model) -> Self {
        let ((mut bus, chip), address) = (bus_with(model), C::Address::default());
        let (wire, facts) = (Wire::new(&bus), Facts::of(model));
        let fill = facts.write_of(&vec![byte; facts.power_on().len()]);
        bus.write(address.into(), &fill).unwrap();
        bus.advance(RESTART);
        bus.take_traffic();
        Self {
            blocking: RefCell::new(
                Watched::new(Blinker::new(wire.clone(), address), Millis(1000)).adopting(),
            ),
            not_blocking: Watched::new(BlinkerAsync::new(wire.clone(), address), Millis(1000))
                .adopting(),
            bus,
            wire,
            chip,
        }
    }

    /// Turns LED0 on through `adopted_driver`. `None` if the call was dropped.
    fn turn_on_led0(
        &mut self,
        flavour: Flavour,
        fault: Fault,
    ) -> Option<Result<(), Error<ErrorKind>>> {
        let call = async {
            match flavour {
                Flavour::Blocking => self.blocking.get_mut().adopted_driver()?.on(C::LEDS[0]),
                Flavour::Async => {
                    self.not_blocking
                        .adopted_driver()
                        .await?
                        .on(C::LEDS[0])
                        .await
                }
            }
        };
        fault.inflict(&self.bus, Box::pin(call))
    }

    #[track_caller]
    fn assert_only_led0_has_moved(&self) {
        assert_eq!(self.chip.output(0), Output::On);
        for led in 1..C::LEDS.len() as u8 {
            assert_eq!(self.chip.changes(led, RESTART), [], "LED{led}");
        }
    }
}

#[test]
fn proof_moves_no_pin_wherever_it_fails_or_is_dropped() {
    fn test<C: Chip>(model: Model, flavour: Flavour, byte: u8) {
        // Four reads of eleven bytes and two writes of three are the most that it takes.
        for fault in Fault::all(flavour, 50) {
            let mut board = Board::<C>::filled_with(byte, model);
            board.turn_on_led0(flavour, fault);
            assert_eq!(board.turn_on_led0(flavour, Fault::None), Some(Ok(())));
            board.assert_only_led0_has_moved();
        }
    }
    for flavour in FLAVOURS {
        every_blinker!(test, flavour, 0x00);
        every_blinker!(test, flavour, 0xFF);
    }
}

#[test]
fn dead_bus_gives_no_driver_and_a_write_once_it_works_moves_no_neighbour() {
    fn test<C: Chip>(model: Model, flavour: Flavour, byte: u8) {
        // Each selector has one LED in each of the four states.
        let mut board = Board::<C>::filled_with(0xE4, model);
        board.wire.set_dead(Some(byte));
        assert_eq!(
            board.turn_on_led0(flavour, Fault::None),
            Some(Err(Error::DeadBus))
        );
        let mut pin = Pin::open_drain(&board.blocking, C::LEDS[1]);
        assert_eq!(
            (pin.set_low(), pin.is_low()),
            (Err(Error::DeadBus), Err(Error::DeadBus))
        );

        board.wire.set_dead(None);
        assert_eq!(board.turn_on_led0(flavour, Fault::None), Some(Ok(())));
        board.assert_only_led0_has_moved();
    }
    for flavour in FLAVOURS {
        every_blinker!(test, flavour, 0x00);
        every_blinker!(test, flavour, 0xFF);
    }
}

#[test]
fn failed_request_to_a_chip_of_zeros_is_delivered_by_the_next_pass() {
    // Adopting takes four reads and a write, which are 47 bytes.
    const IN_THE_REQUEST: usize = 48;
    let board = Board::<Pca9532Chip>::filled_with(0x00, Model::Pca9532);
    board.bus.fail_after(IN_THE_REQUEST);
    assert!(
        Pin::open_drain(&board.blocking, Led::Led0)
            .set_low()
            .is_err()
    );
    assert_eq!(board.chip.output(0), Output::Off);
    assert_eq!(board.blocking.borrow_mut().check(0).error, None);
    board.assert_only_led0_has_moved();

    let mut board = Board::<Pca9532Chip>::filled_with(0x00, Model::Pca9532);
    assert!(
        board
            .turn_on_led0(Flavour::Async, Fault::FailAfter(IN_THE_REQUEST))
            .unwrap()
            .is_err()
    );
    assert_eq!(board.chip.output(0), Output::Off);
    assert_eq!(
        embassy_futures::block_on(board.not_blocking.check(0)).error,
        None
    );
    board.assert_only_led0_has_moved();
}

#[test]
fn button_on_a_chip_of_zeros_takes_the_same_bytes_as_on_any_other() {
    for flavour in FLAVOURS {
        let mut board = Board::<Pca9532Chip>::filled_with(0x00, Model::Pca9532);
        let bytes = [(); 3].map(|()| {
            if flavour == Flavour::Blocking {
                Pin::new(&board.blocking, Led::Led15).is_low().unwrap();
            } else {
                let leds = embassy_futures::block_on(board.not_blocking.adopted_driver());
                embassy_futures::block_on(leds.unwrap().read_pin(Led::Led15)).unwrap();
            }
            board.bus.take_traffic().bytes()
        });
        assert_eq!(bytes, [47 + 4, 4, 4]);
    }
}
