//! The rig for `Watched`, with every kind of driver behind one trait.

use embedded_hal::i2c::ErrorKind;
use i2c_leds::blinker::{Blinker, BlinkerAsync, Chip, Flags, Scene};
use i2c_leds::pattern::Pattern;
use i2c_leds::saa1064::{Frame, Layout, Saa1064, Saa1064Async, Wiring};
use i2c_leds::sim::{self, Model};
use i2c_leds::{Duty, Light, Millis, Pass, Period, Watched};

use crate::chips::{CHIPS, Facts};
use crate::common::rig::{self, Powered};
use crate::common::{FLAVOURS, Fault, Flavour, Started};
use crate::trouble::Trouble;
use crate::wire::{Device, Dropout, Wire};

/// A number that stands for a scene or a frame. Those below 256 stand still.
pub type Picture = u16;

fn draw<C: Chip>(scene: &mut Scene<'_, C>, picture: Picture) {
    let leds = |mask: u16| C::Leds::from_bits_retain(mask * 0x1111);
    scene.set(C::ALL, Light::Off);
    scene.set(leds(picture & 0xF), Light::On);
    scene.set(
        leds(picture >> 4 & 0xF),
        Light::Blink(Period::from_hertz(2), Duty::from_percent(25)),
    );
    scene.repeat(leds(picture >> 8 & 0x3), Pattern::HEARTBEAT);
    scene.repeat(
        leds(picture >> 10 & 0x1),
        Pattern::breathe(Period::from_hertz(1)),
    );
}

pub trait Driver {
    /// A pass that shows a picture, or with none a `check`.
    fn pass(&mut self, now_ms: u32, picture: Option<Picture>) -> Started<'_, Pass<ErrorKind>>;
    /// The same picture through `driver_mut`. It gives the wait, unless it fails.
    fn show_unwatched(&mut self, now_ms: u32, picture: Picture) -> Started<'_, Option<Millis>>;
    /// Reads the inputs or the status through `driver_mut`, and tells whether that succeeded.
    fn read(&mut self) -> Started<'_, bool>;
    fn resend(&mut self) -> Started<'_, bool>;
    fn set_interval(&mut self, interval: Millis);
    fn request_check(&mut self);
}

macro_rules! drivers {
    ($blinker:ident, $display:ident, $($await:tt)*) => {
        impl<C: Chip> Driver for Watched<$blinker<C, Wire>> {
            fn pass(&mut self, now_ms: u32, picture: Option<Picture>) -> Started<'_, Pass<ErrorKind>> {
                Box::pin(async move {
                    match picture {
                        Some(picture) => self.animate(now_ms, |scene| draw(scene, picture))$($await)*,
                        None => self.check(now_ms)$($await)*,
                    }
                })
            }

            fn show_unwatched(&mut self, now_ms: u32, picture: Picture) -> Started<'_, Option<Millis>> {
                Box::pin(async move { self.driver_mut().animate(now_ms, |scene| draw(scene, picture))$($await)*.ok() })
            }

            fn read(&mut self) -> Started<'_, bool> {
                Box::pin(async move { self.driver_mut().read_inputs()$($await)*.is_ok() })
            }

            fn resend(&mut self) -> Started<'_, bool> {
                Box::pin(async move { self.driver_mut().resend()$($await)*.is_ok() })
            }

            fn set_interval(&mut self, interval: Millis) {
                Watched::set_interval(self, interval);
            }

            fn request_check(&mut self) {
                Watched::request_check(self);
            }
        }

        impl<W: Layout> Driver for Watched<$display<Wire, W>> {
            fn pass(&mut self, now_ms: u32, picture: Option<Picture>) -> Started<'_, Pass<ErrorKind>> {
                Box::pin(async move {
                    match picture {
                        Some(picture) => self.show(now_ms, Frame::hex(picture))$($await)*,
                        None => self.check(now_ms)$($await)*,
                    }
                })
            }

            fn show_unwatched(&mut self, _: u32, picture: Picture) -> Started<'_, Option<Millis>> {
                Box::pin(async move { self.driver_mut().show(Frame::hex(picture))$($await)*.ok().map(|()| Millis::MAX) })
            }

            fn read(&mut self) -> Started<'_, bool> {
                Box::pin(async move { self.driver_mut().read_power_reset()$($await)*.is_ok() })
            }

            fn resend(&mut self) -> Started<'_, bool> {
                Box::pin(async move { self.driver_mut().resend()$($await)*.is_ok() })
            }

            fn set_interval(&mut self, interval: Millis) {
                Watched::set_interval(self, interval);
            }

            fn request_check(&mut self) {
                Watched::request_check(self);
            }
        }
    };
}

drivers!(Blinker, Saa1064,);
drivers!(BlinkerAsync, Saa1064Async, .await);

pub type Rig = rig::Rig<Wired, dyn Driver>;

/// A chip, and the faulty wire to it.
pub struct Wired {
    pub wire: Wire,
    pub address: u8,
    device: Device,
}

impl Powered for Wired {
    fn power(&self, is_on: bool) {
        self.device.power(is_on);
    }
}

/// A driver and its chip, in either flavour.
#[derive(Clone, Copy, Debug)]
pub enum Kind {
    Blinker(Model),
    Display,
    WiredDisplay,
}

fn blinker<C: Chip>(chip: &Wired, flavour: Flavour, interval: Millis) -> Box<dyn Driver> {
    let (i2c, address) = (chip.wire.clone(), C::Address::default());
    match flavour {
        Flavour::Blocking => Box::new(Watched::new(Blinker::<C, _>::new(i2c, address), interval)),
        Flavour::Async => Box::new(Watched::new(
            BlinkerAsync::<C, _>::new(i2c, address),
            interval,
        )),
    }
}

/// A display with a wiring also resends, so that the tests cover both options.
fn display(
    chip: &Wired,
    wiring: Option<Wiring>,
    flavour: Flavour,
    interval: Millis,
) -> Box<dyn Driver> {
    let blocking = Saa1064::new(chip.wire.clone(), Default::default());
    let not_blocking = Saa1064Async::new(chip.wire.clone(), Default::default());
    match (flavour, wiring) {
        (Flavour::Blocking, None) => Box::new(Watched::new(blocking, interval)),
        (Flavour::Async, None) => Box::new(Watched::new(not_blocking, interval)),
        (Flavour::Blocking, Some(wiring)) => {
            Box::new(Watched::new(blocking.with_wiring(wiring), interval).resending())
        }
        (Flavour::Async, Some(wiring)) => {
            Box::new(Watched::new(not_blocking.with_wiring(wiring), interval).resending())
        }
    }
}

/// A new bus with a blinker at its lowest address, for tests that need the driver's own type.
pub fn bus_with(model: Model) -> (sim::Bus, sim::Blinker) {
    let bus = sim::Bus::new();
    let chip = bus
        .add_blinker(model, Facts::of(model).addresses[0])
        .unwrap();
    (bus, chip)
}

/// Every chip in both flavours. It prints each, so that a failing test shows which it was on.
pub fn every_driver() -> impl Iterator<Item = (Kind, Flavour)> {
    let blinkers = CHIPS.iter().map(|chip| Kind::Blinker(chip.model));
    blinkers
        .chain([Kind::Display, Kind::WiredDisplay])
        .flat_map(|kind| FLAVOURS.map(|flavour| (kind, flavour)))
        .inspect(|driver| println!("{driver:?}"))
}

impl Rig {
    pub fn new(kind: Kind, flavour: Flavour, interval: Millis) -> Self {
        let add_chip = |bus: &sim::Bus| {
            let (address, device) = match kind {
                Kind::Blinker(model) => {
                    let [address, _] = Facts::of(model).addresses;
                    (
                        address,
                        Device::Blinker(bus.add_blinker(model, address).unwrap()),
                    )
                }
                _ => (0x38, Device::Display(bus.add_display(0x38).unwrap())),
            };
            Wired {
                wire: Wire::new(bus),
                address,
                device,
            }
        };
        Self::set_up(add_chip, move |_, chip| match kind {
            Kind::Blinker(model) => on_chip!(model, blinker(chip, flavour, interval)),
            Kind::Display => display(chip, None, flavour, interval),
            Kind::WiredDisplay => display(
                chip,
                Some(Wiring::STANDARD.upside_down()),
                flavour,
                interval,
            ),
        })
    }

    /// `None` if the pass was dropped.
    pub fn suffer(&mut self, fault: Fault, picture: Option<Picture>) -> Option<Pass<ErrorKind>> {
        fault.inflict(&self.bus, self.driver.pass(self.bus.now_ms(), picture))
    }

    /// The same, with the campaigns' faults.
    pub fn endure(
        &mut self,
        trouble: &mut Trouble,
        picture: Option<Picture>,
    ) -> Option<Pass<ErrorKind>> {
        let Wired {
            wire,
            address,
            device,
        } = &self.chip;
        trouble.inflict(
            (wire, *address, device),
            self.driver.pass(self.bus.now_ms(), picture),
        )
    }

    pub fn show(&mut self, picture: Picture) -> Pass<ErrorKind> {
        self.suffer(Fault::None, Some(picture)).unwrap()
    }

    pub fn show_unwatched(&mut self, fault: Fault, picture: Picture) -> Option<Millis> {
        fault
            .inflict(
                &self.bus,
                self.driver.show_unwatched(self.bus.now_ms(), picture),
            )
            .flatten()
    }

    pub fn read(&mut self, fault: Fault) -> bool {
        fault.inflict(&self.bus, self.driver.read()) == Some(true)
    }

    pub fn resend(&mut self, fault: Fault) -> bool {
        fault.inflict(&self.bus, self.driver.resend()) == Some(true)
    }

    /// Whether the chip has been read since the traffic was last taken.
    pub fn was_checked(&self) -> bool {
        self.bus
            .take_traffic()
            .transfers
            .iter()
            .any(|transfer| !transfer.read.is_empty())
    }

    pub fn drop_out(&self, dropout: (Dropout, usize)) {
        self.chip
            .wire
            .drop_out(dropout, self.chip.address, self.chip.device.clone());
    }

    /// How many registers a check of a blinker reads.
    pub fn read_length(&self) -> usize {
        let Device::Blinker(chip) = &self.chip.device else {
            panic!("a display has no such read")
        };
        4 + chip.outputs().len().div_ceil(4)
    }

    pub fn is_display(&self) -> bool {
        matches!(self.chip.device, Device::Display(_))
    }

    pub fn registers(&self) -> Vec<u8> {
        match &self.chip.device {
            Device::Display(chip) => chip.registers().into(),
            Device::Blinker(chip) => {
                let mut registers = chip.registers();
                // A two-LED chip's unused selector bits are ones at power-on, and written as zeros.
                if chip.outputs().len() == 2 {
                    registers[4] &= 0x0F;
                }
                registers
            }
        }
    }
}
