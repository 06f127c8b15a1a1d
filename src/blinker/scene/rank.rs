//! The order in which a scene's layers get the chip's two channels.

/// A layer's place in the queue for a channel. An earlier rank is served first.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rank {
    /// A steady light from `set`.
    Steady,
    RestingDimmer,
    FadingDimmer,
    /// Any running pattern, even one with a single level.
    Pattern,
}
