//! From a frame and its settings to what the registers should hold. Nothing here knows a bus.

use super::{Blanking, Control, Current, Frame, Layout, StandardWiring, Width, Wiring};
use crate::Refusal;
use crate::shadow::{Buffer, Burst, Shadow};

/// The control register and four digits.
const REGISTERS: usize = 5;

/// The only bit of the status byte.
const POWER_RESET: u8 = 0x80;

/// The display as the driver wants it.
///
/// [`Saa1064::update`](super::Saa1064::update) lends one to make several changes at once, and
/// [`Saa1064::bank`](super::Saa1064::bank) to read it. No call here uses the bus.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
// On a word boundary, a Cortex-M0 copies it without `memcpy`.
#[repr(C, align(4))]
pub struct Bank<W = StandardWiring> {
    frame: Frame,
    pub(super) shadow: Shadow<REGISTERS>,
    /// Kept here, where it fills what would be padding.
    pub(super) address: u8,
    /// The chip has lost power, or may have, and has not been rewritten since.
    lost: bool,
    wiring: W,
}

/// Each of the changes does what the [`Saa1064`](super::Saa1064) method of the same name does.
impl<W: Layout> Bank<W> {
    /// Shows a frame.
    ///
    /// # Errors
    ///
    /// [`Refusal::FrameTooWide`].
    pub fn show(&mut self, frame: Frame) -> Result<(), Refusal> {
        check_fit(frame, self.control().width())?;
        self.frame = frame;
        self.place();
        Ok(())
    }

    /// Drives two static digits or four multiplexed ones.
    ///
    /// # Errors
    ///
    /// [`Refusal::FrameTooWide`]. Show a frame that fits first.
    pub fn set_width(&mut self, width: Width) -> Result<(), Refusal> {
        check_fit(self.frame, width)?;
        self.set_control(
            self.control()
                .with(Control::MULTIPLEXED, width == Width::Four),
        );
        self.place();
        Ok(())
    }

    /// Sets the current through each lit segment.
    pub fn set_current(&mut self, current: Current) {
        self.set_control(self.control().with_current(current));
    }

    /// Darkens digits, and keeps their contents.
    pub fn set_blanking(&mut self, blanking: Blanking) {
        self.set_control(self.control().with_blanking(blanking));
        self.place();
    }

    /// Lights every segment, or returns to the frame.
    pub fn set_segment_test(&mut self, on: bool) {
        self.set_control(self.control().with(Control::SEGMENT_TEST, on));
    }

    /// The frame that was last shown.
    pub fn frame(&self) -> Frame {
        self.frame
    }

    /// The control byte, which holds every setting.
    pub fn control(&self) -> Control {
        Control::from_bits_retain(self.shadow.wanted()[0])
    }

    fn set_control(&mut self, control: Control) {
        self.shadow.set(0..1, control.bits().into());
    }

    /// Puts the frame into the digit registers.
    fn place(&mut self) {
        let control = self.control();
        let digits = match (control.width(), self.frame.bytes()) {
            (Width::Four, digits) => self.wiring.registers(digits),
            (Width::Two, [0, 0, left, right] | [left, right, _, _]) => {
                let [one, two] = self.wiring.registers([left, right]);
                let [.., three, four] = *self.shadow.wanted();
                // The blanking bits switch only the multiplex outputs, which may be unconnected.
                let one = if control.contains(Control::SHOW_1_AND_3) {
                    one
                } else {
                    0
                };
                let two = if control.contains(Control::SHOW_2_AND_4) {
                    two
                } else {
                    0
                };
                [one, two, three, four]
            }
        };
        self.shadow.set(1..REGISTERS, u32::from_le_bytes(digits));
    }

    /// Runs `change` on a copy, and keeps the result only if all of it succeeded.
    pub(super) fn update(
        &mut self,
        change: impl FnOnce(&mut Self) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        let mut draft = self.clone();
        change(&mut draft)?;
        self.shadow.commit(&draft.shadow);
        self.frame = draft.frame;
        Ok(())
    }

    /// The chip always increments, so the command is the bare subaddress.
    #[inline]
    pub(super) fn next_burst<'a>(&self, buffer: &'a mut Buffer) -> Option<Burst<'a>> {
        self.shadow.next_burst(0, 0, buffer)
    }

    /// After a loss every register is unsent, which makes one burst; so any success ends the loss.
    pub(super) fn confirm(&mut self, burst: &Burst<'_>) {
        self.shadow.confirm(burst);
        self.lost = false;
    }

    /// Call before a status read, which may clear the flag and then fail or be dropped. Assumes
    /// the worst, and returns what [`Self::end_status_read`] needs to take that back.
    pub(super) fn begin_status_read(&mut self) -> Self {
        let before = self.clone();
        self.shadow = Shadow::new(*self.shadow.wanted(), REGISTERS);
        self.lost = true;
        before
    }

    /// Tells whether the status has the power-reset flag.
    pub(super) fn end_status_read(&mut self, before: Self, [status]: [u8; 1]) -> bool {
        let flag = status & POWER_RESET != 0;
        if !flag {
            *self = before;
        }
        flag
    }

    pub(super) fn is_lost(&self) -> bool {
        self.lost
    }
}

impl Bank {
    pub(super) const fn new(address: u8) -> Self {
        let shown = Control::SHOW_1_AND_3.union(Control::SHOW_2_AND_4);
        let control = shown.union(Control::MULTIPLEXED).union(Control::ADD_6_MA);
        let shadow = Shadow::new([control.bits(), 0, 0, 0, 0], REGISTERS);
        Self {
            shadow,
            address,
            frame: Frame::BLANK,
            lost: false,
            wiring: StandardWiring,
        }
    }

    pub(super) fn with_wiring(self, wiring: Wiring) -> Bank<Wiring> {
        let Self {
            shadow,
            address,
            frame,
            lost,
            ..
        } = self;
        let mut bank = Bank {
            shadow,
            address,
            frame,
            lost,
            wiring,
        };
        bank.place();
        bank
    }
}

fn check_fit(frame: Frame, width: Width) -> Result<(), Refusal> {
    match (width, frame.bytes()) {
        (Width::Four, _) | (Width::Two, [0, 0, _, _] | [_, _, 0, 0]) => Ok(()),
        (Width::Two, _) => Err(Refusal::FrameTooWide),
    }
}
