//! The timer of a browser or node: one wheel, and one `setTimeout` for its earliest deadline.

use core::cell::Cell;
use core::task::Waker;
use core::time::Duration;
use std::sync::{Mutex, MutexGuard, PoisonError};

use wasm_bindgen::prelude::{Closure, JsValue};

use super::wheel::{Key, NEVER, Next, Tick, Wheel, ticks};
use crate::sys::clock::Instant;
use crate::sys::js;

const MILLISECOND: Tick = 1_000_000;

std::thread_local! {
    static CALLBACK: Closure<dyn Fn()> = Closure::new(turn);
    /// When the callback comes next, and the handle that cancels it.
    static PLANNED_AT: Cell<Tick> = const { Cell::new(NEVER) };
    static HANDLE: Cell<Option<JsValue>> = const { Cell::new(None) };
}

fn wheel() -> MutexGuard<'static, Wheel> {
    static WHEEL: Mutex<Wheel> = Mutex::new(Wheel::new());
    WHEEL.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A waker in the wheel, which a drop takes out.
pub(super) struct Entry(Key);

impl Entry {
    pub(super) fn new(deadline: Instant, left: Duration, waker: Waker) -> Self {
        let (now, deadline) = (ticks(deadline - left), ticks(deadline));
        let entry = Self(wheel().insert(now, deadline, waker));
        plan(now, deadline);
        entry
    }

    pub(super) fn will_wake(&self, waker: &Waker) -> bool {
        wheel().will_wake(self.0, waker)
    }
}

impl Drop for Entry {
    fn drop(&mut self) {
        let _waker = wheel().remove(self.0);
        // A callback that is still to come would keep node from exiting.
        if wheel().is_empty() {
            cancel_callback();
        }
    }
}

/// Makes sure that the callback runs no later than `at`.
fn plan(now: Tick, at: Tick) {
    if at < PLANNED_AT.get() {
        cancel_callback();
        // `setTimeout` treats a delay above `i32::MAX` ms as zero, so clamp it.
        let after = i32::try_from((at - now).div_ceil(MILLISECOND)).unwrap_or(i32::MAX);
        HANDLE.set(Some(
            CALLBACK.with(|callback| js::set_timeout(callback, after)),
        ));
        PLANNED_AT.set(at);
    }
}

fn cancel_callback() {
    PLANNED_AT.set(NEVER);
    if let Some(handle) = HANDLE.take() {
        js::clear_timeout(&handle);
    }
}

fn turn() {
    cancel_callback();
    let now = (js::now() * MILLISECOND as f64) as Tick;
    loop {
        let next = wheel().next(now);
        match next {
            Next::Due(waker) => waker.wake(),
            Next::Sorting => {}
            Next::Later(at) => return plan(now, at),
        }
    }
}
