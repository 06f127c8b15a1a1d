//! What has been drawn so far: a layer for each call that still shows.

use super::look::Look;
use crate::{Duty, Millis};

/// No LED is in two layers, so sixteen are always enough.
pub(super) struct Canvas<'a> {
    layers: &'a mut [Look; 16],
    /// How many of them have been used.
    used: usize,
    /// The LEDs that have been drawn, other than with the last light of a player that has ended.
    pub(super) covered: u16,
    /// The LEDs whose look has been inverted. A layer has all of them or none.
    pub(super) inverted: u16,
    /// How long until the first player ends, whether or not it shows.
    pub(super) first_end: Millis,
}

impl<'a> Canvas<'a> {
    pub(super) fn new(layers: &'a mut [Look; 16]) -> Self {
        Self {
            layers,
            used: 0,
            covered: 0,
            inverted: 0,
            first_end: Millis::MAX,
        }
    }

    pub(super) fn drawn(&self) -> impl Iterator<Item = &Look> {
        self.layers[..self.used.min(16)]
            .iter()
            .filter(|layer| layer.leds != 0)
    }

    pub(super) fn draw(&mut self, leds: u16, look: Look) {
        self.covered |= leds;
        self.inverted &= !leds;
        self.add_layer(leds, look);
    }

    /// Draws a look on those of the LEDs that nothing else draws.
    pub(super) fn draw_under(&mut self, mut leds: u16, look: Look) {
        leds &= !self.covered;
        self.inverted &= !leds;
        self.add_layer(leds, look);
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

    /// Changes the look of these LEDs. A layer that has other LEDs too is split in two.
    fn change(&mut self, mut leds: u16, change: impl Fn(&mut Look)) {
        // Not by index: inlined into a large stack frame, its product is miscompiled for the AVR.
        while let Some(layer) = self.layers.iter_mut().find(|layer| layer.leds & leds != 0) {
            let (whole, share) = (*layer, layer.leds & leds);
            change(layer);
            if share != whole.leds {
                self.add_layer(whole.leds & !share, whole);
            }
            leds &= !share;
        }
    }

    fn add_layer(&mut self, leds: u16, look: Look) {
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
}
