//! What a light or a pattern shows at one instant, when it is played from the clock.

use super::place::Place;
use super::sequence::Pattern;
use crate::divide::divide;
use crate::light::Oscillator;
use crate::{Duty, Light, Millis};

/// How many steps ahead a change is sought. If none shows, there is a wake-up to look further.
const FORESIGHT: u16 = 256;

/// An instant, and the oscillator that limits how fast a light can change.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Clock {
    pub(crate) now_ms: u32,
    pub(crate) oscillator: Oscillator,
}

/// A level, and what becomes of it.
#[derive(Clone, Copy)]
pub(crate) struct Moment {
    pub(crate) level: Duty,
    /// How long until the level changes.
    pub(crate) due: Millis,
    /// The one level that shows at other times: the same if it is steady, and `None` for several.
    pub(crate) other: Option<Duty>,
}

impl Moment {
    pub(crate) const fn steady(level: Duty) -> Self {
        Self {
            level,
            due: Millis::MAX,
            other: Some(level),
        }
    }

    pub(crate) fn is_steady(&self) -> bool {
        self.other == Some(self.level)
    }

    /// Notes a level that shows at another time.
    fn also(&mut self, level: Duty) {
        if self.is_steady() {
            self.other = Some(level);
        } else if level != self.level && self.other != Some(level) {
            self.other = None;
        }
    }
}

impl Clock {
    /// A light. A blink counts from time zero, and one that is too fast to show is a dimming.
    pub(crate) fn light(&self, light: Light) -> Moment {
        let duty = light.duty();
        let Light::Blink(period, _) = light else {
            return Moment::steady(duty);
        };
        if !duty.is_partial() || self.oscillator.is_too_short(period) {
            return Moment::steady(duty);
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
            _ if dark == 0 => u32::MAX,
            Some(_) => left,
            None if phase < lit => self.now_ms.wrapping_neg().saturating_add(lit),
            None => self.now_ms.wrapping_neg(),
        };
        Moment {
            level,
            due: Millis(due),
            other: Some(level.inverted()),
        }
    }

    /// A pattern that has repeated since time zero, unless it has no length.
    pub(crate) fn repeat(&self, pattern: &Pattern<'_>) -> Option<Moment> {
        let mut place = Place::endless();
        let runs = place.advance(pattern, self.now_ms);
        runs.then(|| self.follow(pattern, place, true))
    }

    /// A pattern at a place, due at its next change of level. One that counts `from_zero` starts
    /// afresh when the clock wraps.
    pub(super) fn follow(
        mut self,
        pattern: &Pattern<'_>,
        mut place: Place,
        from_zero: bool,
    ) -> Moment {
        let tick = self.oscillator.tick();
        let mut here = self.within(pattern, &place, tick);
        let mut moment = self.survey(pattern, here.level);
        if moment.is_steady() {
            return moment;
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
                return moment;
            }
            here = self.within(pattern, &place, tick);
            if here.level != moment.level {
                break;
            }
        }
        moment.due = Millis(waited);
        moment
    }

    /// A moment of this level that knows what else the pattern shows.
    fn survey(&self, pattern: &Pattern<'_>, level: Duty) -> Moment {
        let mut moment = Moment::steady(level);
        for index in 0..pattern.count() {
            let step = pattern.step(index);
            if step.length == 0 {
                continue;
            }
            if step.is_sloped() {
                moment.other = None;
                break;
            }
            let held = self.light(step.at(0, Millis(0)).0);
            moment.also(held.level);
            if !held.is_steady() {
                moment.also(held.level.inverted());
            }
        }
        moment
    }

    /// The step at a place, due when it may next change.
    fn within(&self, pattern: &Pattern<'_>, place: &Place, tick: Millis) -> Moment {
        let (light, until) = pattern.step(place.index).at(place.into_step, tick);
        let mut moment = self.light(light);
        moment.due = moment.due.min(Millis(until - place.into_step));
        moment
    }
}
