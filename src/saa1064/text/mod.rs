//! From characters to segments.

mod font;
pub(super) mod glyph;
mod line;
mod scroller;

pub use font::Font;
pub use glyph::Segments;
pub use scroller::{RowScroller, Scroller};
