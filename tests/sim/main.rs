//! The simulator against the data sheets, mostly with raw transfers and no driver.

#[macro_use]
#[path = "../common/chips.rs"]
mod chips;

mod blinker;
mod bus;
mod changes;
mod display;
mod executors;
mod faults;
mod interruptions;
mod main_loop;
mod pasted;
mod pictures;
mod time;
mod traces;
mod wired;

fn ms(millis: u64) -> std::time::Duration {
    std::time::Duration::from_millis(millis)
}
