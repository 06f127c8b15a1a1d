//! What has been drawn so far: a layer for each call that still shows.

use super::layer::Layer;
use super::priority::Priority;
use crate::blinker::chip::MAX_LEDS;
use crate::{Duty, Millis};

/// No LED is in two layers, so one layer for each LED is always enough.
pub(super) struct Canvas<'a> {
    layers: &'a mut [Layer; MAX_LEDS],
    /// The layers from this index on have never been drawn, so loops skip them.
    layers_used: usize,
    /// The LEDs that have been drawn with anything but a player's final level.
    covered: u16,
    /// Nothing is drawn on these pins.
    pub(super) gpios: u16,
    /// How long until the first player ends, whether or not it shows.
    pub(super) until_first_end: Millis,
}

impl<'a> Canvas<'a> {
    pub(super) fn new(layers: &'a mut [Layer; MAX_LEDS], gpios: u16) -> Self {
        Self {
            layers,
            layers_used: 0,
            covered: 0,
            gpios,
            until_first_end: Millis::MAX,
        }
    }

    pub(super) fn drawn(&self) -> impl Iterator<Item = &Layer> {
        self.layers[..self.layers_used.min(MAX_LEDS)]
            .iter()
            .filter(|layer| layer.leds != 0)
    }

    pub(super) fn drawn_leds(&self) -> u16 {
        let mut leds = 0;
        for layer in self.drawn() {
            leds |= layer.leds;
        }
        leds
    }

    /// Lends a canvas on which only these LEDs have been drawn.
    pub(super) fn with_only<T>(&self, leds: u16, look: impl FnOnce(&Canvas<'_>) -> T) -> T {
        let mut layers = *self.layers;
        for layer in &mut layers {
            layer.keep_only(leds);
        }
        look(&Canvas {
            layers: &mut layers,
            ..*self
        })
    }

    pub(super) fn draw(&mut self, leds: u16, new_layer: Layer) {
        self.covered |= leds;
        self.add_layer(leds, new_layer);
    }

    /// Draws a player's final level on those of the LEDs that nothing else draws.
    pub(super) fn draw_final_level(&mut self, leds: u16, new_layer: Layer) {
        self.add_layer(leds & !self.covered, new_layer);
    }

    pub(super) fn scale(&mut self, leds: u16, factor: Duty) {
        if factor != Duty::FULL {
            self.change(leds, |layer| layer.scale(factor));
        }
    }

    pub(super) fn invert(&mut self, leds: u16) {
        self.change(leds, Layer::invert);
    }

    pub(super) fn mix(&mut self, leds: u16) {
        let mut fading_parts = 0;
        for layer in self
            .drawn()
            .filter(|layer| layer.priority == Priority::RunningFade)
        {
            // A final level has this priority too, but it is not fading.
            fading_parts |= layer.leds & leds & self.covered;
        }
        self.change(leds, |layer| layer.mix(fading_parts));
    }

    /// Changes what these LEDs show. A layer that has other LEDs too is split in two.
    fn change(&mut self, mut leds: u16, change: impl Fn(&mut Layer)) {
        // This uses no index, because the AVR back end can miscompile the index's product once this
        // is inlined into a large stack frame.
        while let Some(layer) = self.layers.iter_mut().find(|layer| layer.leds & leds != 0) {
            let (unchanged, named) = (*layer, layer.leds & leds);
            change(layer);
            if named != unchanged.leds {
                self.add_layer(unchanged.leds & !named, unchanged);
            }
            leds &= !named;
        }
    }

    fn add_layer(&mut self, leds: u16, new_layer: Layer) {
        let mut free_index = self.layers_used;
        for (index, layer) in self.layers[..self.layers_used.min(MAX_LEDS)]
            .iter_mut()
            .enumerate()
        {
            layer.leds &= !leds;
            if layer.leds == 0 {
                free_index = index;
            }
        }
        if let Some(layer) = self.layers.get_mut(free_index) {
            *layer = new_layer;
            layer.leds = leds & !self.gpios;
            self.layers_used = self.layers_used.max(free_index + 1);
        }
    }
}
