//! The order in which a scene's layers get the chip's two channels.

/// A layer's priority for getting a channel, from the highest. To add one, put it here and in
/// [`Self::IN_ORDER`], and give it to a layer where `Scene` draws one.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Priority {
    /// A steady light from `set`.
    Steady,
    /// A player whose `fade_to` has finished, or covers only a few steps.
    SettledFade,
    /// A player that is still fading, or the final level of a player, which its LEDs will keep.
    RunningFade,
    /// Any running pattern, even one with a single level.
    Pattern,
    /// A blink from `set`. If it is scaled, it asks for a level and not for its period.
    Blink,
}

impl Priority {
    pub(super) const IN_ORDER: &[Self] = &[
        Self::Steady,
        Self::SettledFade,
        Self::RunningFade,
        Self::Pattern,
        Self::Blink,
    ];
}
