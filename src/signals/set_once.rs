//! The value that is set once and waited on.
//!
//! | The gate's number | The value |
//! |---|---|
//! | `EMPTY` | is `None`, and nobody reads it |
//! | `WRITING` | belongs to the one `set` that changed the number from `EMPTY` |
//! | zero: the gate is open | is `Some`, and is never written again through `&self` |
//!
//! Opening the gate is a `Release`, and reading its number an `Acquire`, so a reader that sees zero
//! also sees the value.

use core::cell::UnsafeCell;
use core::panic::{RefUnwindSafe, UnwindSafe};

use super::gate::{Change, Gate, GateWait, HasGate, Wakeup};
use crate::sys::{const_fn, impl_error, section};
use crate::wait::wrap_wait;

const EMPTY: usize = 2;
const WRITING: usize = 1;

/// A value that is set once and can be waited on: a [`Latch`](crate::Latch) that carries data.
///
/// Reading a value that is set is one atomic load. To compute the value on demand, use a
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
        /// Creates a cell that is not set.
        pub const fn new() -> Self {
            Self::new_with(None)
        }

        /// Creates a cell that holds `value`, if there is one.
        pub const fn new_with(value: Option<T>) -> Self {
            let gate = Gate::new(if value.is_some() { 0 } else { EMPTY });
            Self { gate, value: UnsafeCell::new(value) }
        }

        /// [`new`](Self::new), by tokio's name.
        pub const fn const_new() -> Self {
            Self::new()
        }

        /// Creates a cell that holds `value`.
        pub const fn const_new_with(value: T) -> Self {
            Self::new_with(Some(value))
        }
    }

    /// Whether the value is set.
    pub fn initialized(&self) -> bool {
        self.gate.get() == 0
    }

    /// The value, if it is set.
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
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn wait(&self) -> SetOnceWait<'_, T> {
        SetOnceWait::wrap(GateWait::new(self))
    }

    /// Consumes the cell and returns the value, if it was set.
    pub fn into_inner(self) -> Option<T> {
        self.value.into_inner()
    }

    pub(super) fn get_mut(&mut self) -> Option<&mut T> {
        self.value.get_mut().as_mut()
    }

    /// [`SetOnce::set`], but the waiters are woken only when the result is dropped.
    pub(super) fn put(&self, value: T) -> Result<Option<Wakeup<'_>>, T> {
        let begin = |number| (number == EMPTY).then_some(Change::Quietly(WRITING));
        if self.gate.change(begin).is_none() {
            // The error promises that `get` succeeds, so wait for the winner to finish its write.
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

    /// The value, for a caller that has passed the gate.
    pub(super) fn value(&self) -> &T {
        self.get().expect("the gate opens once the value is set")
    }
}

impl<T> HasGate for SetOnce<T> {
    fn gate(&self) -> &Gate {
        &self.gate
    }
}

/// Implements the standard traits for `SetOnce` and `OnceCell`, from their `new_with` and `get`.
macro_rules! impl_cell_traits {
    ($cell:ident) => {
        $crate::sys::impl_default!([T] $cell<T>);

        impl<T> From<T> for $cell<T> {
            fn from(value: T) -> Self {
                Self::new_with(Some(value))
            }
        }

        impl<T: Clone> Clone for $cell<T> {
            fn clone(&self) -> Self {
                Self::new_with(self.get().cloned())
            }
        }

        impl<T: PartialEq> PartialEq for $cell<T> {
            fn eq(&self, other: &Self) -> bool {
                self.get() == other.get()
            }
        }

        impl<T: Eq> Eq for $cell<T> {}

        $crate::sys::impl_debug!([T: core::fmt::Debug] $cell<T>, |self| { value: self.get() });
    };
}
pub(super) use impl_cell_traits;

impl_cell_traits!(SetOnce);

wrap_wait! {
    /// The future of [`SetOnce::wait`].
    pub struct SetOnceWait<'a, T>(GateWait<&'a SetOnce<T>>) -> &'a T = SetOnce::value;
}

/// [`SetOnce::set`] found the value set already. It holds the value that was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SetOnceError<T>(pub T);

impl_error!([T] SetOnceError<T> where T: Debug, "the value is set already");
