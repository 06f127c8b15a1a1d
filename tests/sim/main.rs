//! The simulator against the data sheets, with raw transfers and no driver.

mod blinker;
mod bus;
mod display;
