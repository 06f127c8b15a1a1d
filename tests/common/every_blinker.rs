//! Runs a generic test on each blinker chip.

/// Calls `test::<Chip>(model, arguments)` for all ten chips. It prints each, so that a failing
/// test shows which chip it was on.
macro_rules! every_blinker {
    ($test:ident $(, $argument:expr)*) => {{
        use i2c_leds::sim::Model;
        let named = |model: Model| {
            println!("{model:?}");
            model
        };
        $test::<i2c_leds::pca9550::Pca9550Chip>(named(Model::Pca9550) $(, $argument)*);
        $test::<i2c_leds::pca9551::Pca9551Chip>(named(Model::Pca9551) $(, $argument)*);
        $test::<i2c_leds::pca9552::Pca9552Chip>(named(Model::Pca9552) $(, $argument)*);
        $test::<i2c_leds::pca9553::Pca9553Chip>(named(Model::Pca9553) $(, $argument)*);
        $test::<i2c_leds::pca9530::Pca9530Chip>(named(Model::Pca9530) $(, $argument)*);
        $test::<i2c_leds::pca9531::Pca9531Chip>(named(Model::Pca9531) $(, $argument)*);
        $test::<i2c_leds::pca9532::Pca9532Chip>(named(Model::Pca9532) $(, $argument)*);
        $test::<i2c_leds::pca9533::Pca9533Chip>(named(Model::Pca9533) $(, $argument)*);
        $test::<i2c_leds::lp3943::Lp3943Chip>(named(Model::Lp3943) $(, $argument)*);
        $test::<i2c_leds::lp3944::Lp3944Chip>(named(Model::Lp3944) $(, $argument)*);
    }};
}
