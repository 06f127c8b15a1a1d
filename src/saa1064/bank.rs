//! Works out the SAA1064's registers from a frame and its settings. Nothing here knows a bus.

use super::{Blanking, Control, Current, Frame, Layout, StandardWiring, Width, Wiring};
use crate::Refusal;
use crate::bus_state::{BusState, Marks};
use crate::shadow::{Burst, Shadow, WriteBuffer};

/// The control register and four digits.
const REGISTERS: usize = 5;
const CONTROL: u8 = 0;
const FIRST_DIGIT: u8 = 1;

/// The only bit of the status byte.
const POWER_RESET: u8 = 0x80;

/// The driver's copy of a display's frame and settings.
///
/// [`Saa1064::update`](super::Saa1064::update) lends one to make several changes at once, and
/// [`Saa1064::bank`](super::Saa1064::bank) to read it. No call here uses the bus.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(C, align(4))]
pub struct Bank<W = StandardWiring> {
    pub(super) state: State,
    wiring: W,
}

/// The part of a bank that does not depend on the type of its wiring.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
// It is aligned so that a Cortex-M0 copies it without `memcpy`.
#[repr(C, align(4))]
pub(super) struct State {
    frame: Frame,
    /// Its `LOST_POWER` mark stays until the chip has been rewritten.
    pub(super) bus: BusState,
    pub(super) shadow: Shadow<REGISTERS>,
}

/// What a status read overwrites before it starts.
pub(super) struct BeforeStatusRead {
    marks: Marks,
    unsent: u8,
}

/// Each call that makes a change does what the [`Saa1064`](super::Saa1064) method of the same name
/// does.
impl<W: Layout> Bank<W> {
    /// Shows a frame.
    ///
    /// # Errors
    ///
    /// [`Refusal::FrameTooWide`].
    pub fn show(&mut self, frame: Frame) -> Result<(), Refusal> {
        check_fit(frame, self.control().width())?;
        self.state.frame = frame;
        self.update_digit_registers();
        Ok(())
    }

    /// Drives two static digits or four multiplexed ones.
    ///
    /// # Errors
    ///
    /// [`Refusal::FrameTooWide`]. Show a frame that fits first.
    pub fn set_width(&mut self, width: Width) -> Result<(), Refusal> {
        check_fit(self.state.frame, width)?;
        self.set_control(
            self.control()
                .with(Control::MULTIPLEXED, width == Width::Four),
        );
        self.update_digit_registers();
        Ok(())
    }

    /// Sets the current through each lit segment.
    pub fn set_current(&mut self, current: Current) {
        self.set_control(self.control().with_current(current));
    }

    /// Darkens digits, and keeps their contents.
    pub fn set_blanking(&mut self, blanking: Blanking) {
        self.set_control(self.control().with_blanking(blanking));
        self.update_digit_registers();
    }

    /// Lights every segment, or returns to the frame.
    pub fn set_segment_test(&mut self, on: bool) {
        self.set_control(self.control().with(Control::SEGMENT_TEST, on));
    }

    /// The frame that was last shown.
    pub fn frame(&self) -> Frame {
        self.state.frame
    }

    /// The control byte, which holds every setting.
    pub fn control(&self) -> Control {
        Control::from_bits_retain(self.state.shadow.wanted()[usize::from(CONTROL)])
    }

    fn set_control(&mut self, control: Control) {
        self.state
            .shadow
            .set(CONTROL..FIRST_DIGIT, control.bits().into());
    }

    fn update_digit_registers(&mut self) {
        update_digit_registers(&mut self.state, &self.wiring);
    }

    /// Runs `change` on a copy, and keeps the result only if all of it succeeded.
    pub(crate) fn update(
        &mut self,
        change: impl FnOnce(&mut Self) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        let mut draft = Self { ..*self };
        change(&mut draft)?;
        // `change` may have assigned another display's bank, whose registers suit its own wiring.
        update_digit_registers(&mut draft.state, &self.wiring);
        self.state.shadow.commit(&draft.state.shadow);
        self.state.frame = draft.state.frame;
        Ok(())
    }

    /// The chip always increments, so the command is just the subaddress.
    pub(super) fn next_burst<'a>(&self, buffer: &'a mut WriteBuffer) -> Option<Burst<'a>> {
        self.state.shadow.next_burst(CONTROL, 0, buffer)
    }

    /// Call this when every register has been sent. A lost chip is rewritten in one transfer, so it
    /// is never half repaired.
    pub(super) fn mark_restored(&mut self) {
        self.state.bus.marks -= Marks::LOST_POWER;
    }

    /// Call this before a status read. The read may clear the chip's flag and then fail or be
    /// dropped, so this assumes that power was lost.
    pub(super) fn begin_status_read(&mut self) -> BeforeStatusRead {
        let before = BeforeStatusRead {
            marks: self.state.bus.begin_transfer(),
            unsent: self.state.shadow.unsent(),
        };
        self.assume_power_was_lost();
        before
    }

    /// Call this after a status read that succeeded.
    pub(super) fn end_status_read(&mut self, before: BeforeStatusRead, status: u8) {
        self.state.bus.marks = before.marks;
        self.state.shadow.set_unsent(before.unsent);
        if is_power_reset(status) {
            self.assume_power_was_lost();
        }
    }

    fn assume_power_was_lost(&mut self) {
        self.mark_all_unsent();
        self.state.bus.marks |= Marks::LOST_POWER;
    }

    pub(crate) fn mark_all_unsent(&mut self) {
        self.state.shadow.mark_all_unsent(REGISTERS);
    }

    pub(crate) fn bus(&mut self) -> &mut BusState {
        &mut self.state.bus
    }

    pub(super) fn has_lost_power(&self) -> bool {
        self.state.bus.has(Marks::LOST_POWER)
    }
}

impl Bank {
    pub(super) const fn new(address: u8) -> Self {
        let shown = Control::SHOW_1_AND_3.union(Control::SHOW_2_AND_4);
        let control = shown.union(Control::MULTIPLEXED).union(Control::ADD_3_MA);
        let state = State {
            frame: Frame::BLANK,
            bus: BusState::new(address),
            shadow: Shadow::new([control.bits(), 0, 0, 0, 0], REGISTERS),
        };
        Self {
            state,
            wiring: StandardWiring,
        }
    }

    pub(super) fn with_wiring(mut self, wiring: Wiring) -> Bank<Wiring> {
        update_digit_registers(&mut self.state, &wiring);
        Bank {
            state: self.state,
            wiring,
        }
    }
}

pub(crate) fn is_power_reset(status: u8) -> bool {
    status & POWER_RESET != 0
}

/// Puts the frame into the digit registers.
fn update_digit_registers(State { frame, shadow, .. }: &mut State, wiring: &impl Layout) {
    let control = Control::from_bits_retain(shadow.wanted()[usize::from(CONTROL)]);
    let width = control.width();
    // Two static digits show whichever half of the frame is lit.
    let digits = match (width, frame.bytes()) {
        (Width::Two, [0, 0, left, right]) => [left, right, 0, 0],
        (_, digits) => digits,
    };
    let mut registers = wiring.registers(digits, width);
    // The blanking bits may switch only the multiplex outputs, and those may be unconnected.
    if width == Width::Two && !control.contains(Control::SHOW_1_AND_3) {
        registers[0] = 0;
    }
    if width == Width::Two && !control.contains(Control::SHOW_2_AND_4) {
        registers[1] = 0;
    }
    shadow.set(
        FIRST_DIGIT..FIRST_DIGIT + width as u8,
        u32::from_le_bytes(registers),
    );
}

fn check_fit(frame: Frame, width: Width) -> Result<(), Refusal> {
    match (width, frame.bytes()) {
        (Width::Four, _) | (Width::Two, [0, 0, _, _] | [_, _, 0, 0]) => Ok(()),
        (Width::Two, _) => Err(Refusal::FrameTooWide),
    }
}
