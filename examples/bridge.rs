//! A bridge of one lane, guarded by two light switches, on tokio.
//!
//! Any number of cars may cross together, but only in one direction. The first car of a direction
//! takes the bridge's one permit, and the last one off gives it back: first in turns the light on,
//! last out turns it off. A steady stream one way can therefore keep the other side waiting.

use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::time::Duration;

use wakeline::{FifoSemaphore, LightSwitch};

const CARS: usize = 20;
const DIRECTIONS: [&str; 2] = ["north", "south"];

static BRIDGE: FifoSemaphore = FifoSemaphore::new(1);
static SWITCHES: [LightSwitch<&FifoSemaphore>; 2] =
    [LightSwitch::new(&BRIDGE), LightSwitch::new(&BRIDGE)];

/// The cars on the bridge in each direction. It is here only to check the rule.
static CROSSING: [AtomicUsize; 2] = [AtomicUsize::new(0), AtomicUsize::new(0)];

async fn cross(car: usize, direction: usize) {
    let _on_the_bridge = SWITCHES[direction].enter().await.unwrap();
    let ahead = CROSSING[direction].fetch_add(1, SeqCst);
    println!(
        "car {car:2} drives {}, behind {ahead}",
        DIRECTIONS[direction]
    );

    tokio::time::sleep(Duration::from_millis(5)).await;

    assert_eq!(CROSSING[1 - direction].load(SeqCst), 0, "a head-on crash");
    CROSSING[direction].fetch_sub(1, SeqCst);
}

#[tokio::main]
async fn main() {
    let mut cars = tokio::task::JoinSet::new();
    for car in 0..CARS {
        cars.spawn(cross(car, car % 2));
    }
    cars.join_all().await;
    assert_eq!(
        BRIDGE.available_permits(),
        1,
        "the last car frees the bridge"
    );
}
