//! Any set of brightnesses, as closely as two channels can show it.

use super::fields::Fields;
use super::{Bank, Channel, Chip, Selector, Timer};
use crate::Duty;

/// The level of each channel that the LEDs of a request may follow.
type Palette = [Option<Duty>; 2];

/// The LEDs of a request and their duties, from the darkest to the brightest.
type Targets = [(u8, Duty)];

impl<C: Chip> Bank<C> {
    /// Shows a set of brightnesses as closely as the chip can, as
    /// [`Blinker::set_levels`](crate::blinker::Blinker::set_levels) does.
    pub fn set_levels(&mut self, levels: &[(C::Led, Duty)]) {
        let mut buffer = [(0, Duty::ZERO); 16];
        let mut named = 0_u16;
        let mut count = 0;
        // Backwards, so that the last mention of an LED is the one that counts.
        for &(led, duty) in levels.iter().rev() {
            let led: u8 = led.into();
            if named >> led & 1 == 0 {
                named += 1 << led;
                count += 1;
                insert_sorted(buffer.iter_mut().take(count), (led, duty));
            }
        }
        let targets = buffer.get(..count).unwrap_or_default();

        let palette = self.palette(Fields::spread(named), targets);
        for &(led, duty) in targets {
            let (selector, level) = nearest(palette, duty);
            if let Selector::Channel(channel) = selector {
                self.set_timer(channel, Self::dimmed(level));
            }
            self.set_codes(1 << led, C::MAP.encoding.code(selector));
        }
    }

    fn dimmed(level: Duty) -> Timer {
        Timer {
            psc: 0,
            pwm: C::MAP.encoding.pwm(level),
        }
    }

    /// The levels that other LEDs hold for dimming, and the best ones for the free channels.
    fn palette(&self, named: Fields, targets: &Targets) -> Palette {
        let mut palette = [None; 2];
        let mut free = 0;
        for channel in Channel::BOTH {
            let timer = self.timer(channel);
            if named.contains(self.users(channel)) {
                free += 1;
            } else if timer.psc == 0 {
                palette[channel as usize] = Some(C::MAP.encoding.duty(timer.pwm));
            }
        }
        match best_levels(targets, palette) {
            (_, Some([dark, bright])) if free == 2 => {
                let (straight, crossed) = ([Some(dark), Some(bright)], [Some(bright), Some(dark)]);
                let cross = self.continuity(crossed, targets) > self.continuity(straight, targets);
                palette = if cross { crossed } else { straight };
            }
            (Some(level), _) => {
                if let Some(channel) = self.channel_for(named, Self::dimmed(level)) {
                    palette[channel as usize] = Some(level);
                }
            }
            (None, _) => {}
        }
        palette
    }

    /// How much a palette leaves as it is: the channels that keep their setting, then the LEDs
    /// that keep their selector.
    fn continuity(&self, palette: Palette, targets: &Targets) -> (usize, usize) {
        let keeps_setting = |&channel: &Channel| {
            palette[channel as usize].map(Self::dimmed) == Some(self.timer(channel))
        };
        let keeps_selector =
            |&&(led, duty): &&(u8, Duty)| nearest(palette, duty).0 == self.selector_of(led);
        (
            Channel::BOTH.into_iter().filter(keeps_setting).count(),
            targets.iter().filter(keeps_selector).count(),
        )
    }
}

/// Puts `target` in its place among `slots`, which are sorted but for an empty last one.
fn insert_sorted<'a>(
    mut slots: impl DoubleEndedIterator<Item = &'a mut (u8, Duty)>,
    target: (u8, Duty),
) {
    let Some(mut hole) = slots.next_back() else {
        return;
    };
    for slot in slots.rev().take_while(|slot| slot.1 > target.1) {
        *hole = *slot;
        hole = slot;
    }
    *hole = target;
}

/// The selector whose level is nearest to `duty`, and that level. Off and on win ties.
fn nearest(palette: Palette, duty: Duty) -> (Selector, Duty) {
    let mut best = if duty.as_256ths() < 128 {
        (Selector::Off, Duty::ZERO)
    } else {
        (Selector::On, Duty::FULL)
    };
    for channel in Channel::BOTH {
        if let Some(level) = palette[channel as usize] {
            if squared_error(level, duty) < squared_error(best.1, duty) {
                best = (Selector::Channel(channel), level);
            }
        }
    }
    best
}

fn squared_error(level: Duty, duty: Duty) -> i32 {
    (i32::from(level.as_256ths()) - i32::from(duty.as_256ths())).pow(2)
}

/// A level to add, and how much it takes off the sum of squared errors.
#[derive(Clone, Copy, Default)]
struct Choice {
    level: Option<Duty>,
    saving: i32,
}

/// The best one level to add to off, on and `held`, if any helps; and the best two, the darker
/// first, if they beat one.
///
/// Each LED takes its nearest level, so the LEDs on an added level are a run of the sorted
/// targets, and the best level for a run is its mean. That leaves at most 136 runs to try, each
/// alone and with the best run that ends before it.
fn best_levels(targets: &Targets, held: Palette) -> (Option<Duty>, Option<[Duty; 2]>) {
    // For each target: its error with no added level, and the best run among the targets before it.
    let mut table = [(0, Choice::default()); 16];
    let mut one = Choice::default();
    let (mut two, mut two_saving) = (None, 0);
    for (last, &(_, duty)) in targets.iter().enumerate() {
        table[last % 16] = (squared_error(nearest(held, duty).1, duty), one);
        let (mut count, mut sum, mut squares, mut error) = (0, 0, 0, 0);
        for (&(_, duty), &(alone, before)) in targets.iter().zip(&table).take(last + 1).rev() {
            let value = u32::from(duty.as_256ths());
            count += 1;
            sum += value;
            squares += value * value;
            error += alone;
            let mean = (sum + count / 2).checked_div(count).unwrap_or(0);
            let level = Duty::from_256ths(mean as u16);
            let saving = error - (squares + count * mean * mean - 2 * mean * sum) as i32;
            if saving > one.saving {
                one = Choice {
                    level: Some(level),
                    saving,
                };
            }
            if before.saving + saving > two_saving {
                two = before.level.map(|darker| [darker, level]);
                two_saving = before.saving + saving;
            }
        }
    }
    (one.level, two.filter(|_| two_saving > one.saving))
}
