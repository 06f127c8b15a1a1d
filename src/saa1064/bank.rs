//! From a frame and its settings to what the registers should hold. Nothing here knows a bus.

use super::{Blanking, Control, Current, Frame, Layout, StandardWiring, Width, Wiring};
use crate::Refusal;
use crate::shadow::{Burst, Shadow};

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
pub struct Bank<W = StandardWiring> {
    shadow: Shadow<REGISTERS>,
    frame: Frame,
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
        self.apply(frame, self.control())
    }

    /// Drives two static digits or four multiplexed ones.
    ///
    /// # Errors
    ///
    /// [`Refusal::FrameTooWide`]. Show a frame that fits first.
    pub fn set_width(&mut self, width: Width) -> Result<(), Refusal> {
        self.apply(
            self.frame,
            self.control()
                .with(Control::MULTIPLEXED, width == Width::Four),
        )
    }

    /// Sets the current through each lit segment.
    pub fn set_current(&mut self, current: Current) {
        self.shadow
            .set(0, self.control().with_current(current).bits());
    }

    /// Darkens digits, and keeps their contents.
    pub fn set_blanking(&mut self, blanking: Blanking) {
        self.shadow
            .set(0, self.control().with_blanking(blanking).bits());
        self.place();
    }

    /// Lights every segment, or returns to the frame.
    pub fn set_segment_test(&mut self, on: bool) {
        self.shadow
            .set(0, self.control().with(Control::SEGMENT_TEST, on).bits());
    }

    /// The frame that was last shown.
    pub fn frame(&self) -> Frame {
        self.frame
    }

    /// The control byte, which holds every setting.
    pub fn control(&self) -> Control {
        Control::from_bits_retain(self.shadow.wanted()[0])
    }

    fn apply(&mut self, frame: Frame, control: Control) -> Result<(), Refusal> {
        let fits_two = matches!(frame.bytes(), [0, 0, _, _] | [_, _, 0, 0]);
        if control.width() == Width::Two && !fits_two {
            return Err(Refusal::FrameTooWide);
        }
        self.frame = frame;
        self.shadow.set(0, control.bits());
        self.place();
        Ok(())
    }

    /// Puts the frame into the digit registers.
    fn place(&mut self) {
        let control = self.control();
        let digits = match (control.width(), self.frame.bytes()) {
            (Width::Four, digits) => self.wiring.registers(digits),
            (Width::Two, [0, 0, left, right] | [left, right, _, _]) => {
                let [one, two] = self.wiring.registers([left, right]);
                let [.., three, four] = *self.shadow.wanted();
                // The blanking bits only switch the multiplex outputs, which static digits may not use.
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
        for (index, digit) in digits.into_iter().enumerate() {
            self.shadow.set(1 + index, digit);
        }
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
    pub(super) fn next_burst(&self) -> Option<Burst> {
        self.shadow.next_burst(0, 0)
    }

    /// After a loss every register is unsent, which makes one burst; so any success ends the loss.
    pub(super) fn confirm(&mut self, burst: &Burst) {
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
    pub(super) const fn new() -> Self {
        let shown = Control::SHOW_1_AND_3.union(Control::SHOW_2_AND_4);
        let control = shown.union(Control::MULTIPLEXED).union(Control::ADD_6_MA);
        let shadow = Shadow::new([control.bits(), 0, 0, 0, 0], REGISTERS);
        Self {
            shadow,
            frame: Frame::BLANK,
            lost: false,
            wiring: StandardWiring,
        }
    }

    pub(super) fn with_wiring(self, wiring: Wiring) -> Bank<Wiring> {
        let Self {
            shadow,
            frame,
            lost,
            ..
        } = self;
        let mut bank = Bank {
            shadow,
            frame,
            lost,
            wiring,
        };
        bank.place();
        bank
    }
}
