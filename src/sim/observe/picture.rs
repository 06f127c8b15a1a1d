//! Lines of text that stay a picture when an assertion fails.

use core::fmt;
use std::string::String;
use std::vec::Vec;

/// A drawing in text, from [`Blinker::timeline`](crate::sim::Blinker::timeline),
/// [`Trace::picture`](crate::sim::Trace::picture) or [`Display::picture`](crate::sim::Display::picture).
///
/// `Display` prints it, and so does `Debug`: `assert_eq!` fails with two pictures. Write the
/// expected one with `Picture::from`, which drops the blank lines around a text and the
/// indentation that its lines share. Pictures that differ in nothing else are equal.
#[derive(Clone)]
pub struct Picture(Vec<String>);

impl Picture {
    pub(crate) fn new(lines: impl IntoIterator<Item = String>) -> Self {
        Self(
            lines
                .into_iter()
                .map(|line| line.trim_end().into())
                .collect(),
        )
    }

    /// The lines without the margin around them.
    fn cropped(&self) -> Vec<&str> {
        let indent = |line: &String| line.find(|character| character != ' ');
        let margin = self.0.iter().filter_map(indent).min().unwrap_or(0);
        let lines = self.0.iter().map(|line| line.get(margin..).unwrap_or(""));
        let mut lines: Vec<_> = lines.skip_while(|line| line.is_empty()).collect();
        while lines.last() == Some(&"") {
            lines.pop();
        }
        lines
    }
}

impl From<&str> for Picture {
    fn from(text: &str) -> Self {
        let whole = Self::new(text.lines().map(String::from));
        Self::new(whole.cropped().into_iter().map(String::from))
    }
}

impl PartialEq for Picture {
    fn eq(&self, other: &Self) -> bool {
        self.cropped() == other.cropped()
    }
}

impl Eq for Picture {}

impl fmt::Display for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.join("\n"))
    }
}

impl fmt::Debug for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}
