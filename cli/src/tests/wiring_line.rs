const WIRING: Wiring = i2c_leds::checked!(Wiring::new([5, 4, 2, 1, 7, 6, 3, 0], [3, 1, 4, 2]));
