//! The timer behind every timeout of a task.
//!
//! An [`Alarm`] keeps its waker in a [`wheel`]. A thread turns the wheels or, on
//! wasm32-unknown-unknown, JavaScript's event loop does. Either way the alarm reads the clock
//! itself, so no wake-up can end it early. With the `tokio-time` feature, `tokio_time` wraps the
//! alarm in one that can also follow tokio's paused clock.

mod alarm;
#[cfg_attr(
    all(target_family = "wasm", target_os = "unknown", feature = "js"),
    path = "js.rs"
)]
#[cfg_attr(
    all(target_family = "wasm", target_os = "unknown", not(feature = "js")),
    path = "no_clock.rs"
)]
mod driver;
#[cfg(all(
    feature = "tokio-time",
    not(all(target_family = "wasm", target_os = "unknown"))
))]
pub(crate) mod tokio_time;
#[cfg(any(
    feature = "js",
    not(all(target_family = "wasm", target_os = "unknown"))
))]
mod wheel;

#[cfg(any(
    not(feature = "tokio-time"),
    all(target_family = "wasm", target_os = "unknown")
))]
pub(crate) use alarm::Alarm;
#[cfg(all(
    feature = "tokio-time",
    not(all(target_family = "wasm", target_os = "unknown"))
))]
pub(crate) use tokio_time::Alarm;
