//! A whole panel, drawn afresh each time round the main loop. Nothing here knows a bus.

mod canvas;
mod channels;
mod layer;
mod priority;
mod sides;

use core::fmt;
use core::marker::PhantomData;

use super::Bank;
use super::bank::Plan;
use super::chip::{Chip, MAX_LEDS, led_bits};
use crate::pattern::{Pattern, Player, Sample, Sampler, Showing};
use crate::{Duty, Light, Millis};
use canvas::Canvas;
use layer::Layer;
use priority::Priority;
use sides::Reservation;

/// Your description of a chip's LEDs at this moment, which [`animate`](super::Blinker::animate)
/// shows. Draw all of it each time round the main loop. Each call takes one `Led` or a set.
///
/// **Later calls cover earlier ones**, so draw the most important state last. An LED that nothing
/// draws is left as it is, and keeps its channel.
///
/// # Who gets a PWM channel
///
/// A scene is never refused. The chip's two channels are handed out in this order, and LEDs with
/// the same light share one:
///
/// 1. LEDs that are dimmed with [`set`](Self::set).
/// 2. Dimmers at rest. A dimmer is a player that was given [`Player::fade_to`]. A fade of at most
///    eight brightness steps counts as rest, so that a knob's jitter changes no rank.
/// 3. Dimmers that are fading, and the last light of a player that has just ended.
/// 4. Running patterns that fade or dim, even to a single level.
/// 5. Blinks: first those that are [scaled](Self::scale), and then the fastest. A blink without a
///    channel is played from your clock.
///
/// Nothing in a later rank changes a light in an earlier one. If a rank has more levels than there
/// are free channels, some share a channel at their average, however far apart they are. If no
/// channel is left for a rank, each of its LEDs takes the nearest level that the chip already has,
/// fully on included. An LED that should be lit never goes dark for lack of a channel, unless you
/// [`mix`](Self::mix) it.
///
/// **Two channels cannot show three levels.** LEDs that are set to 50, 80 and 200 in 256 show 65,
/// 65 and 200. If an effect covers the third, the first two get a channel each, and so move to 50
/// and 80. To keep an LED out of this, use [`reserve_channel`](Self::reserve_channel).
///
/// # Blinks that lose their channel
///
/// A blink skips a beat when it moves between a channel and your clock, so it is kept from
/// bouncing. It gets a free channel back at once, unless it has lost that channel again within ten
/// seconds of its return. Then it waits until the channel has been free for ten seconds.
///
/// A blink that keeps a channel keeps the same one, though which one is not specified.
///
/// # Between two bytes
///
/// An LED that stays the same shows no flash between two bytes, unless a new reservation moves it.
/// Nor does one that ends on or off, if it may use an idle channel and only one new setting
/// arrives. Otherwise an LED that leaves a channel can show that channel's new setting for a few
/// bytes.
///
/// # Time
///
/// Patterns drawn with [`repeat`](Self::repeat), and blinks played from your clock, count from the
/// clock's time zero. So they are in step on every chip, which a chip's own blinks are not. When
/// the clock wraps after 49 days, they all cut one period short and start again.
///
/// `animate` asks to be called again when a light changes, a player ends or a blink is to get its
/// channel back. It does not wake you for a pattern that is covered, or for a blink on a channel. A
/// fade moves no faster than the chip's shortest period, since the chip could not show more. But a
/// fade that is scaled down, and any pattern that needs a channel and gets none, still wakes you
/// for steps that come out as the same light. To wake less often, sleep for `wait.max(Millis(20))`.
pub struct Scene<'a, C> {
    sampler: Sampler,
    canvas: Canvas<'a>,
    reservation: Option<Reservation>,
    chip: PhantomData<C>,
}

impl<C: Chip> Scene<'_, C> {
    /// Draws a light.
    ///
    /// A blink that gets no channel, or is too slow for one, is played from your clock as
    /// [`Pattern::blink`] would be. A blink faster than the chip's shortest period dims the LED.
    /// On your clock, a blink's period must stay the same, as for [`repeat`](Self::repeat).
    pub fn set(&mut self, leds: impl Into<C::Leds>, light: Light) {
        let layer = Layer::of_light(&self.sampler, light);
        self.canvas.draw(led_bits::<C>(leds), layer);
    }

    /// Draws a pattern that has repeated since time zero, and so is in step on every chip. An empty
    /// pattern draws nothing.
    ///
    /// **Do not change the pattern's length from pass to pass.** The phase counts from time zero,
    /// so each change makes it jump, and the LED flickers. To change a blink's speed smoothly, play
    /// one [`Player::once`] for each round.
    ///
    /// A pattern that fades or dims needs one of the chip's two PWM channels, and keeps it even
    /// while it is dark. To fade several LEDs on one channel, pass them to one call. Separate calls
    /// share a channel only if each switches between the same dimmed level and either off or on.
    /// A [`Light::Blink`] in a step is played from your clock.
    pub fn repeat(&mut self, leds: impl Into<C::Leds>, pattern: Pattern<'_>) {
        if let Some(sample) = self.sampler.sample_repeating(&pattern) {
            self.canvas
                .draw(led_bits::<C>(leds), Layer::new(sample, Priority::Pattern));
        }
    }

    /// Draws a player's pattern, and starts the player if it is new. It needs channels as
    /// [`repeat`](Self::repeat) does. You may draw one player on several chips.
    ///
    /// The player's end always wakes your loop, even if it cannot be seen. What you drew beneath it
    /// then shows again. LEDs that nothing else draws get the pattern's last light, on every chip
    /// that draws the player with the `now_ms` at which a scene first finds it ended. After that it
    /// draws nothing. But after [`Player::fade_to`], it goes on drawing its new brightness. A last
    /// light that is a blink ranks as a blink, and stops where it is if it gets no channel.
    pub fn play(&mut self, leds: impl Into<C::Leds>, player: &mut Player<'_>) {
        let (leds, canvas) = (led_bits::<C>(leds), &mut self.canvas);
        let (showing, until_end) = player.show(self.sampler);
        canvas.until_first_end = canvas.until_first_end.min(until_end);
        match showing {
            Showing::Effect(sample) => canvas.draw(leds, Layer::new(sample, Priority::Pattern)),
            Showing::Fading(sample) => canvas.draw(leds, Layer::new(sample, Priority::RunningFade)),
            Showing::Resting(sample) => {
                canvas.draw(leds, Layer::new(sample, Priority::SettledFade))
            }
            Showing::FinalLevel(light) => {
                let mut layer = Layer::of_light(&self.sampler, light);
                layer.priority = Priority::RunningFade;
                canvas.draw_final_level(leds, layer);
            }
            Showing::Nothing => {}
        }
    }

    /// Dims what you have drawn so far by a factor, as for a night mode. A lit LED stays lit,
    /// unless the factor is zero.
    ///
    /// A blink that is scaled below 100 % is played from your clock, between dark and the dimmed
    /// level. To breathe a colour, draw one breath on an RGB part and scale each of its LEDs.
    pub fn scale(&mut self, leds: impl Into<C::Leds>, factor: Duty) {
        self.canvas.scale(led_bits::<C>(leds), factor);
    }

    /// Marks LEDs that you have drawn so far as the parts of one colour, and asks for the nearest
    /// colour that the channels allow. As in [`set_levels`](super::Blinker::set_levels), a faint
    /// part goes dark if that is nearer than sharing a channel. Call it once for each colour.
    ///
    /// The parts keep their places in the order of channels, except that the dimmers of one colour
    /// are at rest only when all of them are. If a fainter LED that is not mixed has the same place
    /// in that order, it stays lit, and the colour may be a little further off than it need be.
    ///
    /// ```
    /// use i2c_leds::blinker::Scene;
    /// use i2c_leds::pattern::Player;
    /// use i2c_leds::pca9533::{Led, Pca9533Chip};
    ///
    /// fn draw(scene: &mut Scene<'_, Pca9533Chip>, [red, green, blue]: &mut [Player<'_>; 3]) {
    ///     scene.play(Led::Led0, red);
    ///     scene.play(Led::Led1, green);
    ///     scene.play(Led::Led2, blue);
    ///     scene.mix(Led::Led0 | Led::Led1 | Led::Led2);
    /// }
    /// ```
    #[doc(alias = "rgb", alias = "color", alias = "colour")]
    pub fn mix(&mut self, leds: impl Into<C::Leds>) {
        self.canvas.mix(led_bits::<C>(leds));
    }

    /// Corrects for LEDs that are wired to light when the pin is high. In what you have drawn so
    /// far, it swaps on and off, and the lit and dark parts of each period. Call it last, after
    /// [`scale`](Self::scale). Without a scene, use [`Light::inverted`].
    ///
    /// An LED that gets no channel takes the nearest level that keeps it lit, which for an inverted
    /// one can be far too bright. Beside two faint levels, a blink that is scaled to 10 % shows
    /// 90 %. Give it a channel with [`reserve_channel`](Self::reserve_channel), and it is exact.
    pub fn invert(&mut self, leds: impl Into<C::Leds>) {
        self.canvas.invert(led_bits::<C>(leds));
    }

    /// Gives these LEDs one PWM channel, and all the other LEDs the other channel. Nothing that you
    /// draw on one side can then change a light on the other, and an LED that is alone on its side
    /// is exact. Within each side, the [usual order](Self#who-gets-a-pwm-channel) holds.
    ///
    /// Neither side uses the other's channel, even while that is idle. Call this in every scene,
    /// before or after you draw the LEDs. Several calls add up to one set, and an empty set
    /// reserves nothing.
    ///
    /// ```
    /// use i2c_leds::blinker::Scene;
    /// use i2c_leds::pattern::{Pattern, Player};
    /// use i2c_leds::pca9533::{Led, Pca9533Chip};
    /// use i2c_leds::Period;
    ///
    /// fn draw(scene: &mut Scene<'_, Pca9533Chip>, backlight: &mut Player<'_>) {
    ///     scene.repeat(Led::Led0, Pattern::breathe(Period::from_millis(3000)));
    ///     scene.play(Led::Led3, backlight);
    ///     scene.reserve_channel(Led::Led3);
    /// }
    /// ```
    ///
    /// The LEDs need not be drawn at all. So a [`PwmLed`](super::PwmLed) that is alone in the
    /// reserved set is never refused, as long as only scenes dim or blink the other LEDs. Calls
    /// outside a scene know nothing of the sides, and an LED that nothing draws keeps its light,
    /// and so its channel, even on the wrong side.
    #[doc(alias = "backlight")]
    pub fn reserve_channel(&mut self, leds: impl Into<C::Leds>) {
        let leds = led_bits::<C>(leds) | self.reservation.map_or(0, |earlier| earlier.leds);
        self.reservation = (leds != 0).then(|| Reservation::new(leds));
    }

    pub(crate) fn show(
        bank: &mut Bank<C>,
        now_ms: u32,
        draw: impl FnOnce(&mut Scene<'_, C>),
    ) -> Millis {
        // The scene borrows its layers, because moving them into it would link `memcpy`.
        let mut layers = [Layer::new(Sample::steady(Duty::ZERO), Priority::Steady); MAX_LEDS];
        let mut scene = Scene {
            sampler: Sampler {
                now_ms,
                oscillator: bank.oscillator(),
            },
            canvas: Canvas::new(&mut layers),
            reservation: None,
            chip: PhantomData,
        };
        draw(&mut scene);
        let (canvas, encoding) = (&scene.canvas, C::MAP.encoding);
        let (state, hysteresis) = (&mut bank.state, &mut bank.hysteresis);
        match scene.reservation {
            Some(Reservation { leds, apply }) => {
                apply(canvas, leds, state, encoding, hysteresis, now_ms)
            }
            None => canvas.apply(
                &mut Plan::new(state, encoding, canvas.drawn_leds()),
                hysteresis,
                now_ms,
            ),
        }
    }
}

impl<C> fmt::Debug for Scene<'_, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scene")
            .field("sampler", &self.sampler)
            .finish_non_exhaustive()
    }
}
