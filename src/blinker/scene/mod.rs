//! A whole panel, drawn afresh in each iteration of the main loop. Nothing here uses a bus.

mod canvas;
mod channels;
mod layer;
mod priority;
mod reservation;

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
use reservation::Reservation;

/// Your description of a chip's LEDs at this moment, which [`animate`](super::Blinker::animate)
/// shows. Draw all of it in each iteration of your main loop. Each call takes one `Led` or a set of
/// `Leds`.
///
/// **Later calls cover earlier ones**, so draw the most important state last. An LED that nothing
/// draws is left as it is, and keeps its channel. Every call skips the driver's
/// [GPIOs](super::Blinker#gpios).
///
/// # Who gets a PWM channel
///
/// A scene is never refused. LEDs with the same light share a channel, and the chip's two channels
/// are handed out in this order of priority:
///
/// 1. LEDs that are dimmed with [`set`](Self::set).
/// 2. Players that have finished a [`fade_to`](Player::fade_to). A fade of at most eight brightness
///    steps counts as finished, so that a knob's jitter does not change its priority.
/// 3. Players that are still fading, and the final level of a player that has just ended.
/// 4. Running patterns that fade or dim, even to a single level.
/// 5. Blinks. Those that are [scaled](Self::scale) come first, and then the fastest.
///
/// A light never changes because of one with a lower priority. When the channels run out, this is
/// what happens:
///
/// - A blink without a channel runs *in software*, which means that `animate` switches the LED on
///   and off.
/// - If one priority has more dimmed levels than there are free channels, some levels share a
///   channel at their average, however far apart they are.
/// - If no channel is left for a priority, each of its LEDs takes the nearest level that the chip
///   already has, which may be fully on.
/// - An LED that should be lit never goes dark, unless you [`mix`](Self::mix) it.
///
/// **Two channels cannot show three levels.** LEDs that are set to 50, 80 and 200 in 256 show 65,
/// 65 and 200. If an effect then covers the third LED, the first two get a channel each, and so
/// move to 50 and 80. To keep an LED from moving like that, use
/// [`reserve_channel`](Self::reserve_channel).
///
/// # Hysteresis for blinks
///
/// A blink skips a beat when it moves between hardware and software, so the driver keeps it from
/// moving back and forth. A software blink takes a channel as soon as one is free for it. But if it
/// loses that channel again within ten seconds, it is *held off*: it stays in software until a
/// channel has been free for it for ten seconds.
///
/// The driver keeps two hold-offs, so a third blink that returns within those ten seconds
/// shares one. They wrap after 4.7 hours. If `animate` is not called for just that long, a
/// blink may wait ten seconds without need.
///
/// While a blink runs in hardware it stays on the same channel, though which one is not specified.
///
/// # Glitches during a write
///
/// An LED whose light stays the same does not glitch between two bytes, unless a new reservation
/// moves it to the other channel. An LED that leaves a channel can show that channel's new setting
/// for a few bytes. The driver avoids that for an LED that ends up on or off, as long as an idle
/// channel may be used and the scene brings only one new setting.
///
/// # Time
///
/// Patterns drawn with [`repeat`](Self::repeat) and software blinks count from your clock's time
/// zero. So they are in step on every chip, whereas hardware blinks drift apart. When the clock
/// wraps after 49 days, they all cut one period short and start again.
///
/// `animate` asks to be called again when a light changes, a player ends or a blink's hold-off
/// ends. It does not wake you for a pattern that is covered, or for a hardware blink. A fade
/// changes at most once in the chip's shortest period, since the chip could not show more.
///
/// It may still wake you for steps that make no visible change. That happens with a fade that is
/// scaled down, and with a pattern that needs a channel and gets none. To wake less often, sleep
/// for `wait.max(Millis(20))`.
pub struct Scene<'a, C> {
    sampler: Sampler,
    canvas: Canvas<'a>,
    reservation: Option<Reservation>,
    chip: PhantomData<C>,
}

impl<C: Chip> Scene<'_, C> {
    /// Draws a light.
    ///
    /// A blink runs in software if it gets no channel, or if it is too slow for the chip. It then
    /// looks as [`Pattern::blink`] does, and its period must not keep changing, for the reason
    /// given at [`repeat`](Self::repeat). A blink that is too fast for the chip dims the LED
    /// instead.
    pub fn set(&mut self, leds: impl Into<C::Leds>, light: Light) {
        let layer = Layer::of_light(&self.sampler, light);
        self.canvas.draw(led_bits::<C>(leds), layer);
    }

    /// Draws a pattern as if it had been repeating since time zero, so that it is in step on every
    /// chip. An empty pattern draws nothing.
    ///
    /// **Do not change the pattern's length from one call to the next.** The phase counts from time
    /// zero, so each change makes it jump, and the LED flickers. To change a blink's speed
    /// smoothly, play one [`Player::once`] for each period.
    ///
    /// A pattern that fades or dims needs one of the chip's two PWM channels, and keeps it even
    /// while it is dark. To fade several LEDs on one channel, give them to one call. Separate calls
    /// share a channel only if they all have the same single dimmed level, and each is otherwise
    /// only off or only on. A [`Light::Blink`] in a step runs in software.
    pub fn repeat(&mut self, leds: impl Into<C::Leds>, pattern: Pattern<'_>) {
        if let Some(sample) = self.sampler.sample_repeating(&pattern) {
            self.canvas
                .draw(led_bits::<C>(leds), Layer::new(sample, Priority::Pattern));
        }
    }

    /// Draws a player's pattern, and starts the player if it is new. It needs channels as
    /// [`repeat`](Self::repeat) does. You may draw one player on several chips.
    ///
    /// When the player ends, `animate` wakes your loop, even if the player is covered. Then:
    ///
    /// - Whatever you drew beneath the player shows again.
    /// - LEDs that nothing else draws get the pattern's *final level*, which is the light on which
    ///   it ends. It is drawn only at the `now_ms` at which a scene first finds the player ended,
    ///   so give every chip the same time. Later scenes draw nothing for that player.
    /// - If the final level is a blink, it has the priority of a blink, or that of a fading player
    ///   if you scale it. If it gets no channel, the LED stops blinking and keeps the level of that
    ///   moment.
    /// - A player that was given [`Player::fade_to`] is the exception. It goes on drawing its new
    ///   brightness.
    pub fn play(&mut self, leds: impl Into<C::Leds>, player: &mut Player<'_>) {
        let (leds, canvas) = (led_bits::<C>(leds), &mut self.canvas);
        let (showing, until_end) = player.show(self.sampler);
        canvas.until_first_end = canvas.until_first_end.min(until_end);
        match showing {
            Showing::Effect(sample) => canvas.draw(leds, Layer::new(sample, Priority::Pattern)),
            Showing::RunningFade(sample) => {
                canvas.draw(leds, Layer::new(sample, Priority::RunningFade))
            }
            Showing::SettledFade(sample) => {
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
    /// unless the factor is zero or you [`mix`](Self::mix) it. A fully lit LED becomes a dimmed level,
    /// which needs a channel.
    ///
    /// A blink that is scaled below 100 % runs in software, between dark and the dimmed level. To
    /// breathe a colour, draw one breath on all three LEDs of an RGB part, and scale each by its
    /// share of the colour.
    pub fn scale(&mut self, leds: impl Into<C::Leds>, factor: Duty) {
        self.canvas.scale(led_bits::<C>(leds), factor);
    }

    /// Marks LEDs that you have drawn so far as the parts of one colour, and asks for the nearest
    /// colour that the channels allow. As in [`set_levels`](super::Blinker::set_levels), a faint
    /// part goes dark if that is nearer than sharing a channel. Call it once for each colour.
    ///
    /// Each part keeps its [priority](Self#who-gets-a-pwm-channel), except that the fades of one
    /// colour count as finished only when all of them are. An LED that is not mixed always stays
    /// lit. So if a fainter one has the same priority as the colour, the colour may be a little
    /// further off than it need be.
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
    /// An LED that gets no channel takes the nearest level that keeps it lit, and for an inverted
    /// LED that can be far too bright. For example, if two faint levels hold both channels, an
    /// inverted blink that is scaled to 10 % can show 90 %. To make it exact, give it a channel
    /// with [`reserve_channel`](Self::reserve_channel).
    pub fn invert(&mut self, leds: impl Into<C::Leds>) {
        self.canvas.invert(led_bits::<C>(leds));
    }

    /// Gives these LEDs one PWM channel, and all the other LEDs the other channel. Nothing that you
    /// draw in one group can then change a light in the other, and an LED that is alone in its
    /// group is exact. Within each group, the [usual priorities](Self#who-gets-a-pwm-channel) hold.
    ///
    /// Neither group uses the other's channel, even while that is idle. Call this in every scene,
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
    /// The scene need not draw the reserved LEDs. So you can reserve a channel for one
    /// [`PwmLed`](super::PwmLed), which is then never refused, as long as only scenes dim or blink
    /// the other LEDs.
    ///
    /// Calls outside a scene know nothing of the reservation. An LED that no scene draws keeps its
    /// light and its channel, even if that channel belongs to the other group.
    #[doc(alias = "backlight")]
    pub fn reserve_channel(&mut self, leds: impl Into<C::Leds>) {
        let leds = led_bits::<C>(leds) & !self.canvas.gpios;
        let leds = leds | self.reservation.map_or(0, |earlier| earlier.leds);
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
            canvas: Canvas::new(&mut layers, bank.state.gpios.declared),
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
