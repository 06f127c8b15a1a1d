//! A whole panel, drawn afresh each time round the main loop. Nothing here knows a bus.

mod canvas;
mod look;
mod show;

use core::fmt;
use core::marker::PhantomData;

use super::Bank;
use super::chip::{Chip, mask};
use crate::pattern::{Clock, Moment, Pattern, Player, Showing};
use crate::{Duty, Light, Millis};
use canvas::Canvas;
use look::Look;

/// The picture that [`animate`](super::Blinker::animate) shows. Each call takes one `Led` or a set.
///
/// 1. **Later calls cover earlier ones.** That is all there is to priorities. An LED that nothing
///    draws is left as it is, and keeps its channel.
/// 2. **A scene is never refused.** Free channels go first to dimmed LEDs, which nothing else can
///    show, and the rest to blinks, the shortest period first. Equal lights share a channel. Every
///    other blink is played from the clock. With more levels than channels, near levels share one
///    as in [`set_levels`](super::Blinker::set_levels), but a lit LED never goes dark.
/// 3. **The clock's time zero is everyone's start**, so what is played from it is in step on every
///    chip. A chip's own blinks are not. When the clock wraps, after 49 days, the period under way
///    is cut short and all start afresh.
/// 4. **Only what can be seen causes a wake-up**: not what is covered, or runs on a channel. A fade
///    moves no faster than the chip's shortest period, since the chip could not show more.
/// 5. **A blink stays where it is.** While the scene stays the same, no LED moves between channel
///    and clock. When it changes, a blink that stays on a channel stays on the same one. Which
///    channel that is, is not specified.
pub struct Scene<'a, C> {
    clock: Clock,
    canvas: Canvas<'a>,
    chip: PhantomData<C>,
}

impl<C: Chip> Scene<'_, C> {
    /// Draws a light.
    ///
    /// A blink that gets no channel, or is too slow for one, is played as [`Pattern::blink`] from
    /// time zero. One faster than the chip's shortest period is a dimming.
    pub fn set(&mut self, leds: impl Into<C::Leds>, light: Light) {
        self.canvas
            .draw(mask::<C>(leds), Look::of_light(&self.clock, light));
    }

    /// Draws a pattern that has repeated since time zero, and so is in step on every chip. One of
    /// no length draws nothing.
    ///
    /// A pattern that dims anywhere claims a channel throughout, and one with several dimmed
    /// levels, or a dimmed one between off and on, claims it for each call: draw a set of LEDs in
    /// one. A [`Light::Blink`] in a step is played from the clock.
    pub fn repeat(&mut self, leds: impl Into<C::Leds>, pattern: Pattern<'_>) {
        if let Some(moment) = self.clock.repeat(&pattern) {
            self.canvas.draw(mask::<C>(leds), Look::new(moment));
        }
    }

    /// Draws a player's pattern, which starts at the first call, and moves the player on. It claims
    /// channels as in [`repeat`](Self::repeat). One player may be drawn on several chips.
    ///
    /// A player that has ended draws nothing, so draw what is to stay beneath it. Where that moves
    /// too, the end causes a wake-up whether or not it can be seen.
    pub fn play(&mut self, leds: impl Into<C::Leds>, player: &mut Player<'_>) {
        let (leds, canvas) = (mask::<C>(leds), &mut self.canvas);
        match player.show(self.clock) {
            Showing::Running(moment, end) => {
                canvas.draw(leds, Look::new(moment));
                canvas.first_end = canvas.first_end.min(end);
            }
            Showing::Over(light) => canvas.draw(leds, Look::of_light(&self.clock, light)),
            Showing::Under(light) => canvas.draw_under(leds, Look::of_light(&self.clock, light)),
            Showing::Nothing => {}
        }
    }

    /// Multiplies the light of what has been drawn so far. A lit LED stays lit, unless the factor
    /// is zero.
    ///
    /// Below 100 %, a blink is played from the clock, between dark and the dimmed level. Factors
    /// for each LED of an RGB part make a colour that breathes.
    pub fn scale(&mut self, leds: impl Into<C::Leds>, factor: Duty) {
        self.canvas.scale(mask::<C>(leds), factor);
    }

    /// For LEDs that light when the pin is high: in what has been drawn so far, on and off swap,
    /// and so do the lit and dark parts. Call it last, after [`scale`](Self::scale).
    pub fn invert(&mut self, leds: impl Into<C::Leds>) {
        self.canvas.invert(mask::<C>(leds));
    }

    pub(crate) fn show(
        bank: &mut Bank<C>,
        now_ms: u32,
        draw: impl FnOnce(&mut Scene<'_, C>),
    ) -> Millis {
        // Made here and lent, since moving them into the scene would link `memcpy`.
        let mut layers = [Look::new(Moment::steady(Duty::ZERO)); 16];
        let mut scene = Scene {
            clock: Clock {
                now_ms,
                oscillator: bank.oscillator(),
            },
            canvas: Canvas::new(&mut layers),
            chip: PhantomData,
        };
        draw(&mut scene);
        scene.canvas.show(&mut bank.registers, C::MAP.encoding)
    }
}

impl<C> fmt::Debug for Scene<'_, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scene")
            .field("clock", &self.clock)
            .finish_non_exhaustive()
    }
}
