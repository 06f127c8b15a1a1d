//! The one source of faults for the campaigns: all that goes wrong during one call.

use fastrand::Rng;

use crate::common::{Fault, Started};
use crate::wire::{Cut, Device, Dropout, Wire};

#[derive(Clone, Debug)]
pub struct Trouble {
    pub fault: Fault,
    /// This and the next two happen after their number of bytes.
    pub dropout: Option<(Dropout, usize)>,
    pub flip: Option<(u8, usize)>,
    /// The chip loses power, and the HAL hides the NACKs of writes.
    pub hidden_power_cut: Option<usize>,
    pub cuts: Vec<Cut>,
    /// The bus reports success, reaches no chip and reads as this byte.
    pub dead: Option<u8>,
}

impl Trouble {
    pub const NONE: Self = Self {
        fault: Fault::None,
        dropout: None,
        flip: None,
        hidden_power_cut: None,
        cuts: vec![],
        dead: None,
    };

    /// Perhaps a failure, and beside it perhaps a dropout or several reads that are cut short. A
    /// display has no `registers` to read, and a cut of its status cannot be told from a healthy chip.
    pub fn several(rng: &mut Rng, registers: Option<usize>) -> Self {
        let dropout = Dropout::random(rng);
        let cuts = match (dropout, registers) {
            (None, Some(registers)) => Cut::random(rng, registers),
            _ => vec![],
        };
        Self {
            fault: Fault::random(rng),
            dropout,
            cuts,
            ..Self::NONE
        }
    }

    /// At most one fault, of any kind.
    pub fn single(rng: &mut Rng, registers: usize, may_falsify_a_read: bool) -> Self {
        let (after, fill) = (rng.usize(..30), [0x00, 0xFF][rng.usize(..2)]);
        let mut trouble = Self::NONE;
        match rng.u8(..24) {
            0..3 if may_falsify_a_read => trouble.flip = Some((rng.u8(1..), after)),
            3 if may_falsify_a_read => trouble.cuts.push(Cut {
                from: rng.usize(..registers),
                fill,
            }),
            // A cut after no bytes would come before the call.
            4 => trouble.hidden_power_cut = Some(after + 1),
            5 => trouble.dropout = rng.choice(Dropout::ALL).zip(Some(after)),
            6 => trouble.dropout = Some((Dropout::BrownOut, after)),
            7 => trouble.dead = Some(fill),
            _ => trouble.fault = Fault::random(rng),
        }
        trouble
    }

    /// Runs a call on the chip at the end of this wire. Gives `None` if the call was dropped. If the
    /// call ends before the dropout is due, this forgets the dropout.
    pub fn inflict<T>(
        &mut self,
        (wire, address, chip): (&Wire, u8, &Device),
        call: Started<'_, T>,
    ) -> Option<T> {
        let bus = wire.bus();
        if let Some(dropout) = self.dropout {
            wire.drop_out(dropout, address, chip.clone());
        }
        if let Some((bits, bytes)) = self.flip {
            bus.flip_bits_after(bytes, bits);
        }
        if let Some(bytes) = self.hidden_power_cut {
            bus.hide_write_nacks(true);
            bus.power_off_after(bytes, address);
        }
        wire.cut_reads(&self.cuts);
        wire.set_dead(self.dead);

        let outcome = self.fault.inflict(bus, call);

        self.dropout.take_if(|_| wire.call_off());
        bus.hide_write_nacks(false);
        wire.cut_reads(&[]);
        wire.set_dead(None);
        outcome
    }

    pub fn may_cut_the_power(&self) -> bool {
        self.hidden_power_cut.is_some()
            || matches!(
                self.dropout,
                Some((Dropout::BrownOut | Dropout::PowerCut, _))
            )
    }
}
