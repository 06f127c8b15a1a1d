//! The simulator against the data sheets, with raw transfers and no driver.

mod blinker;
mod bus;
mod display;
mod interruptions;
mod pictures;
mod time;
mod traces;

fn ms(millis: u64) -> std::time::Duration {
    std::time::Duration::from_millis(millis)
}
