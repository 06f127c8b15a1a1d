//! How a light or a pattern looks at one instant, on one chip.

use super::look::{Look, Motion};
use crate::blinker::Oscillator;
use crate::blinker::bank::Setting;
use crate::divide::divide;
use crate::pattern::{Pattern, Place, Step};
use crate::{Duty, Light, Millis};

/// How many steps ahead a change is sought. If none shows, there is a wake-up to look further.
const FORESIGHT: u16 = 256;

#[derive(Clone, Copy, Debug)]
pub(super) struct Clock {
    pub(super) now_ms: u32,
    oscillator: Oscillator,
}

impl Clock {
    pub(super) fn new(now_ms: u32, oscillator: Oscillator) -> Self {
        Self { now_ms, oscillator }
    }

    pub(super) fn light(&self, light: Light) -> Look {
        let duty = light.duty();
        let Light::Blink(period, _) = light else {
            return Look::steady(duty);
        };
        let half_cycles = self.oscillator.half_cycles(period);
        if half_cycles < 2 || !duty.is_partial() {
            return Look::steady(duty);
        }

        let (lit, dark) = period.split(duty);
        let phase = divide(self.now_ms, lit + dark).1;
        let (level, left) = if phase < lit {
            (Duty::FULL, lit - phase)
        } else {
            (Duty::ZERO, lit + dark - phase)
        };
        // A wrap of the clock starts the lit part afresh.
        let due = match self.now_ms.checked_add(left) {
            _ if lit == 0 || dark == 0 => u32::MAX,
            Some(_) => left,
            None if phase < lit => self.now_ms.wrapping_neg().saturating_add(lit),
            None => self.now_ms.wrapping_neg(),
        };
        let motion = match u8::try_from((half_cycles - 1) / 2) {
            Ok(psc) => Motion::Blink(Setting::new(psc, duty)),
            Err(_) => Motion::To(level.inverted()),
        };
        Look {
            leds: 0,
            level,
            due: Millis(due),
            motion,
        }
    }

    /// The look of a pattern at a place, due at its next visible change; and how long until the
    /// pattern ends, if that comes first. One that counts `from_zero` starts afresh at a wrap.
    pub(super) fn follow(
        mut self,
        pattern: &Pattern<'_>,
        mut place: Place,
        from_zero: bool,
    ) -> (Look, Millis) {
        let mut here = self.within(&pattern.step(place.index), place.into_step);
        let mut look = self.survey(pattern, here.level);
        if look.is_steady() && place.is_endless() {
            return (look, Millis::MAX);
        }
        let mut waited = 0_u32;
        for _ in 0..FORESIGHT {
            let mut ahead = here.due.0;
            let (mut then, wrapped) = self.now_ms.overflowing_add(ahead);
            if wrapped && from_zero {
                (place, ahead, then) = (Place::endless(), 0, 0);
            }
            waited = waited.saturating_add(then.wrapping_sub(self.now_ms));
            self.now_ms = then;
            if !place.advance(pattern, ahead) {
                return (look, Millis(waited));
            }
            here = self.within(&pattern.step(place.index), place.into_step);
            if here.level != look.level {
                break;
            }
        }
        look.due = Millis(waited);
        (look, Millis::MAX)
    }

    /// A look of this level that knows what else the pattern shows.
    fn survey(&self, pattern: &Pattern<'_>, level: Duty) -> Look {
        let mut look = Look::steady(level);
        for index in 0..pattern.count() {
            let step = pattern.step(index);
            if step.length == 0 {
                continue;
            }
            let start = self.within(&step, 0);
            look.also(start.level);
            match start.other() {
                Some(other) if !step.is_sloped() => look.also(other),
                _ => look.motion = Motion::Many,
            }
        }
        look
    }

    /// The look of one step, this far into it, due when it may next change.
    fn within(&self, step: &Step, time: u32) -> Look {
        let (light, until) = step.at(time, self.oscillator.tick());
        let mut look = self.light(light);
        look.due = look.due.min(Millis(until - time));
        look
    }
}
