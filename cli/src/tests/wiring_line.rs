const WIRING: Wiring = match Wiring::new([5, 4, 2, 1, 7, 6, 3, 0], [3, 1, 4, 2]) { Ok(wiring) => wiring, Err(_) => panic!() };
