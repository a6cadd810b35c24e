//! The value that is set once and waited on.
//!
//! The gate's number says how far it has got: `EMPTY`, `WRITING`, and then zero, which opens it.

use core::cell::UnsafeCell;
use core::fmt;
use core::panic::{RefUnwindSafe, UnwindSafe};

use super::gate::{Change, Gate, Wakeup};
use super::gate_wait::{GateWait, HasGate, gate_wait};
use crate::sys::{const_fn, impl_debug, section};

const EMPTY: usize = 2;
const WRITING: usize = 1;

/// A value that is set once and can be waited on: a [`Latch`](crate::Latch) that carries data.
///
/// Reading one that is set is one atomic load. To compute the value on demand, use a
/// [`OnceCell`](crate::OnceCell).
///
/// # Fairness
///
/// Setting it wakes all waiters, and none of them can hold up another. The [rule for
/// wakers](crate::Latch#wakers) is that of `Latch`.
///
/// # Examples
///
/// ```
/// use wakeline::{SetOnce, SetOnceError};
///
/// static PORT: SetOnce<u16> = SetOnce::new();
///
/// # smol::block_on(async {
/// std::thread::spawn(|| PORT.set(80));
/// assert_eq!(PORT.wait().await, &80);
/// assert_eq!(PORT.set(443), Err(SetOnceError(443)));
/// # });
/// ```
pub struct SetOnce<T> {
    gate: Gate,
    value: UnsafeCell<Option<T>>,
}

// SAFETY: threads share `&T`, and one of them may put in a value that another takes out or drops.
unsafe impl<T: Send + Sync> Sync for SetOnce<T> {}

impl<T: RefUnwindSafe + UnwindSafe> RefUnwindSafe for SetOnce<T> {}

impl<T> SetOnce<T> {
    const_fn! {
        /// Creates one that is not set.
        pub const fn new() -> Self {
            Self::new_with(None)
        }
    }

    const_fn! {
        /// Creates one that holds `value`, if there is one.
        pub const fn new_with(value: Option<T>) -> Self {
            let gate = Gate::new(if value.is_some() { 0 } else { EMPTY });
            Self { gate, value: UnsafeCell::new(value) }
        }
    }

    const_fn! {
        /// [`new`](Self::new), by tokio's name.
        pub const fn const_new() -> Self {
            Self::new()
        }
    }

    const_fn! {
        /// Creates one that holds `value`.
        pub const fn const_new_with(value: T) -> Self {
            Self::new_with(Some(value))
        }
    }

    /// Whether it is set.
    #[inline]
    pub fn initialized(&self) -> bool {
        self.gate.get() == 0
    }

    /// The value, if it is set.
    #[inline]
    pub fn get(&self) -> Option<&T> {
        // SAFETY: the value is written before the gate opens, and never again through `&self`.
        (self.initialized()).then(|| unsafe { (*self.value.get()).as_ref().unwrap_unchecked() })
    }

    /// Sets the value and wakes everyone who waits for it.
    ///
    /// # Errors
    ///
    /// If it is set already, so that [`get`](Self::get) succeeds. The error holds `value`.
    pub fn set(&self, value: T) -> Result<(), SetOnceError<T>> {
        self.put(value).map(drop).map_err(SetOnceError)
    }

    /// Waits until the value is set, and gives it.
    ///
    /// # Cancel safety
    ///
    /// Dropping the wait has no effect on the value or on other waiters.
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn wait(&self) -> SetOnceWait<'_, T> {
        SetOnceWait(GateWait::new(self))
    }

    /// Consumes it and returns the value, if it was set.
    pub fn into_inner(self) -> Option<T> {
        self.value.into_inner()
    }

    pub(super) fn get_mut(&mut self) -> Option<&mut T> {
        self.value.get_mut().as_mut()
    }

    /// [`SetOnce::set`], leaving the wake-ups to the caller.
    pub(super) fn put(&self, value: T) -> Result<Option<Wakeup<'_>>, T> {
        let begin = |number| (number == EMPTY).then_some(Change::Quietly(WRITING));
        if self.gate.change(begin).is_none() {
            if !self.initialized() {
                section::wait_for_end(&self.gate, || self.initialized().then_some(()));
            }
            return Err(value);
        }
        // SAFETY: only one call finds it empty, and nobody reads before the gate opens.
        unsafe { self.value.get().write(Some(value)) };
        let wakeup = self.gate.count_down();
        section::ended(&self.gate);
        Ok(wakeup)
    }

    /// The value, for one who has passed the gate.
    #[inline]
    pub(super) fn value(&self) -> &T {
        self.get().expect("the gate opens once the value is set")
    }
}

impl<T> HasGate for SetOnce<T> {
    #[inline]
    fn gate(&self) -> &Gate {
        &self.gate
    }
}

impl<T> Default for SetOnce<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> From<T> for SetOnce<T> {
    fn from(value: T) -> Self {
        Self::new_with(Some(value))
    }
}

impl<T: Clone> Clone for SetOnce<T> {
    fn clone(&self) -> Self {
        Self::new_with(self.get().cloned())
    }
}

impl<T: PartialEq> PartialEq for SetOnce<T> {
    fn eq(&self, other: &Self) -> bool {
        self.get() == other.get()
    }
}

impl<T: Eq> Eq for SetOnce<T> {}

impl_debug!([T: fmt::Debug] SetOnce<T>, |self| { value: self.get() });

gate_wait! {
    /// The future of [`SetOnce::wait`].
    SetOnceWait<'a, T>(&'a SetOnce<T>) => &'a T, SetOnce::value
}

/// [`SetOnce::set`] found the value set already. It holds the one that was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SetOnceError<T>(pub T);

impl<T> fmt::Display for SetOnceError<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the value is set already")
    }
}

impl<T: fmt::Debug> core::error::Error for SetOnceError<T> {}
