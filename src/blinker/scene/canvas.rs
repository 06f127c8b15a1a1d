//! What has been drawn so far: groups of LEDs, each with its look.

use super::look::{Look, Motion};
use crate::Duty;
use crate::blinker::pattern::Millis;

/// No LED is in two layers, so sixteen are always enough.
pub(super) struct Canvas<'a> {
    pub(super) layers: &'a mut [Layer; 16],
    /// The LEDs whose look has been inverted. A layer has all of them or none.
    pub(super) inverted: u16,
}

/// The LEDs that one call drew and that still show it. With none, the layer is free.
#[derive(Clone, Copy)]
pub(super) struct Layer {
    pub(super) leds: u16,
    pub(super) look: Look,
}

impl Layer {
    pub(super) const FREE: Self = Self {
        leds: 0,
        look: Look::steady(Duty::ZERO),
    };
}

impl<'a> Canvas<'a> {
    pub(super) fn new(layers: &'a mut [Layer; 16]) -> Self {
        Self {
            layers,
            inverted: 0,
        }
    }

    pub(super) fn draw(&mut self, leds: u16, look: Look) {
        for layer in &mut *self.layers {
            layer.leds &= !leds;
        }
        self.inverted &= !leds;
        if let Some(free) = self.layers.iter_mut().find(|layer| layer.leds == 0) {
            *free = Layer { leds, look };
        }
    }

    /// Draws a look that gives way at its `end` to what lies beneath.
    pub(super) fn draw_until(&mut self, leds: u16, mut look: Look, end: Millis) {
        let shows = |beneath: &Look| {
            beneath.level != look.level
                || beneath.due != Millis::MAX
                || matches!(beneath.motion, Motion::Blink(_))
        };
        if self
            .layers
            .iter()
            .any(|layer| layer.leds & leds != 0 && shows(&layer.look))
        {
            look.due = look.due.min(end);
        }
        self.draw(leds, look);
    }

    pub(super) fn scale(&mut self, leds: u16, factor: Duty) {
        if factor != Duty::FULL {
            self.change(leds, |look| look.scale(factor));
        }
    }

    pub(super) fn invert(&mut self, leds: u16) {
        self.change(leds, Look::invert);
        self.inverted ^= leds;
    }

    /// Changes the look of these LEDs, by drawing each layer's share of them anew.
    fn change(&mut self, mut leds: u16, change: impl Fn(&mut Look)) {
        let inverted = self.inverted;
        while let Some(&(mut layer)) = self.layers.iter().find(|layer| layer.leds & leds != 0) {
            change(&mut layer.look);
            self.draw(layer.leds & leds, layer.look);
            leds &= !layer.leds;
        }
        self.inverted = inverted;
    }
}
