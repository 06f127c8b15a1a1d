//! Readable `defmt` output for `bitflags` sets, whose macro cannot derive it.

/// Writes a set as its `Debug` does: `Leds(LED0 | LED3)`.
pub(crate) fn format(f: defmt::Formatter<'_>, name: &str, flags: &impl bitflags::Flags) {
    defmt::write!(f, "{=str}(", name);
    let mut separator = "";
    for (flag, _) in flags.iter_names() {
        defmt::write!(f, "{=str}{=str}", separator, flag);
        separator = " | ";
    }
    defmt::write!(f, ")");
}
