//! The four addresses, which one analogue pin selects.

/// The address: 0x38 to 0x3B, by the pin ADR. The data sheet's 70h to 76h are the 8-bit forms.
pub type Address = crate::Address<0x38, 0x3B>;

/// The voltage on the pin ADR.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum AdrLevel {
    /// Ground (VEE): 0x38.
    Ground,
    /// 3/8 of VCC: 0x39.
    ThreeEighths,
    /// 5/8 of VCC: 0x3A.
    FiveEighths,
    /// VCC: 0x3B.
    Vcc,
}

impl Address {
    /// The address of an SAA1064 with its ADR pin at this level.
    pub const fn from_adr(level: AdrLevel) -> Self {
        Self::from_offset(level as u8)
    }
}
