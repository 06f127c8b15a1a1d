//! What has been drawn so far: a layer for each call that still shows.

use super::look::{Look, Motion};
use crate::Duty;
use crate::Millis;

/// No LED is in two layers, so sixteen are always enough.
pub(super) struct Canvas<'a> {
    layers: &'a mut [Look; 16],
    /// How many of them have been used.
    used: usize,
    /// The LEDs whose look has been inverted. A layer has all of them or none.
    pub(super) inverted: u16,
}

impl<'a> Canvas<'a> {
    pub(super) fn new(layers: &'a mut [Look; 16]) -> Self {
        Self {
            layers,
            used: 0,
            inverted: 0,
        }
    }

    pub(super) fn drawn(&self) -> impl Iterator<Item = &Look> {
        self.layers[..self.used.min(16)]
            .iter()
            .filter(|layer| layer.leds != 0)
    }

    pub(super) fn draw(&mut self, leds: u16, look: Look) {
        self.inverted &= !leds;
        let mut free = self.used;
        for (index, layer) in self.layers[..self.used.min(16)].iter_mut().enumerate() {
            layer.leds &= !leds;
            if layer.leds == 0 {
                free = index;
            }
        }
        if let Some(layer) = self.layers.get_mut(free) {
            *layer = look;
            layer.leds = leds;
            self.used = self.used.max(free + 1);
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
            .any(|layer| layer.leds & leds != 0 && shows(layer))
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
        while let Some(layer) = self.layers.iter().find(|layer| layer.leds & leds != 0) {
            let mut layer = *layer;
            change(&mut layer);
            self.draw(layer.leds & leds, layer);
            leds &= !layer.leds;
        }
        self.inverted = inverted;
    }
}
