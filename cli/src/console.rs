//! Where the commands read and write.

use std::io::{BufRead, Write};

use anstyle::{AnsiColor, Style};

pub const RED: Style = AnsiColor::Red.on_default().bold();
pub const GREEN: Style = AnsiColor::Green.on_default();
pub const YELLOW: Style = AnsiColor::Yellow.on_default();

/// The streams drop the colours by themselves, in a pipe and under `NO_COLOR`.
pub struct Console<'a> {
    pub input: &'a mut dyn BufRead,
    pub output: &'a mut dyn Write,
    /// This is standard error, for warnings and all else that does not belong in a report.
    pub progress: &'a mut dyn Write,
}
