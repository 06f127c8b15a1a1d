//! The emulator skips the second-stage boot loader, without which a real Pico does not start. So
//! this checks it as the boot ROM does, in the images that `cargo run` flashes.

use std::{env, fs};

use crc::{CRC_32_MPEG_2, Crc};
use object::{Object, ObjectSegment};

const FLASH: u64 = 0x1000_0000;

/// By the RP2040's data sheet, the boot loader is 252 bytes and their checksum.
const BOOT_LOADER_BYTES: u64 = 256;

#[test]
fn flash_memory_starts_with_a_boot_loader_whose_checksum_is_right() {
    for variable in ["EMBASSY_IMAGE", "FLASHED_STARTER_IMAGE"] {
        let file = fs::read(env::var(variable).unwrap()).unwrap();
        let elf = object::File::parse(&*file).unwrap();
        let boot_loader = elf
            .segments()
            .find_map(|segment| segment.data_range(FLASH, BOOT_LOADER_BYTES).unwrap())
            .unwrap_or_else(|| panic!("{variable} has nothing at the start of flash memory"));
        let (code, checksum) = boot_loader.split_last_chunk().unwrap();
        assert_eq!(
            Crc::<u32>::new(&CRC_32_MPEG_2).checksum(code),
            u32::from_le_bytes(*checksum),
            "{variable}"
        );
    }
}
