//! The cell that is set once, by the first initialiser that succeeds.

mod raw;
mod waits;

use crate::locks::semaphore::FifoSemaphore;
use crate::queue::Succession;
use crate::signals::gate::GateWait;
use crate::signals::set_once::{SetOnce, impl_cell_traits};
use crate::sys::{ShortMutex, const_fn, impl_error};
use crate::wait::wrap_wait;
use waits::InitWait;
pub use waits::{GetOrInit, GetOrTryInit};

/// A cell that is set once, by a value or by an async initialiser, and can be waited on.
///
/// Reading a cell that is set, by any method, is one atomic load.
///
/// # Fairness
///
/// One initialiser runs at a time. If it fails, panics or is cancelled, the caller that has waited
/// longest runs its own. But every second time that a cancelled initialiser leaves callers waiting,
/// the newest of them goes next: among callers with timeouts, the newest has the most time left. So
/// the cell recovers from an initialiser that hangs, and a caller that keeps waiting gets its turn.
///
/// A caller that is next and is then neither polled nor dropped holds up the rest. For
/// [`wait`](Self::wait), the [rule for wakers](crate::Latch#wakers) is that
/// of `Latch`.
///
/// # Examples
///
/// ```
/// use wakeline::OnceCell;
///
/// static PORT: OnceCell<u16> = OnceCell::new();
///
/// # smol::block_on(async {
/// let listener = smol::spawn(PORT.wait());
/// assert_eq!(PORT.get_or_try_init(|| async { "http".parse() }).await.ok(), None);
/// assert_eq!(PORT.get_or_init(|| async { 80 }).await, &80);
/// assert_eq!(listener.await, &80);
/// # });
/// ```
pub struct OnceCell<T> {
    value: SetOnce<T>,
    /// Its one permit is the right to set the value. It is closed once the value is set.
    initialiser: FifoSemaphore,
    succession: ShortMutex<Succession>,
}

impl<T> OnceCell<T> {
    const_fn! {
        /// Creates an empty cell.
        pub const fn new() -> Self {
            Self::new_with(None)
        }

        /// Creates a cell that holds `value`, if there is one.
        pub const fn new_with(value: Option<T>) -> Self {
            let initialiser = FifoSemaphore::new(value.is_none() as usize);
            let succession = ShortMutex::new(Succession::new());
            Self { value: SetOnce::new_with(value), initialiser, succession }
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

    /// Whether the cell is set.
    pub fn initialized(&self) -> bool {
        self.value.initialized()
    }

    /// The value, if the cell is set.
    pub fn get(&self) -> Option<&T> {
        self.value.get()
    }

    /// The value, if the cell is set. The exclusive borrow allows changing it.
    pub fn get_mut(&mut self) -> Option<&mut T> {
        self.value.get_mut()
    }

    /// Sets the cell and wakes everyone who waits for it.
    ///
    /// # Errors
    ///
    /// If the cell is set already, or someone else is initialising it. The error holds `value`.
    pub fn set(&self, value: T) -> Result<(), SetError<T>> {
        match self.initialiser.try_acquire() {
            Ok(permit) => {
                self.publish(permit, value);
                Ok(())
            }
            Err(_) if self.initialized() => Err(SetError::AlreadyInitializedError(value)),
            Err(_) => Err(SetError::InitializingError(value)),
        }
    }

    /// Gives the value, first setting it to the output of `init` if the cell is empty.
    ///
    /// If someone else is initialising the cell, this waits for it to end. An initialiser that
    /// waits for its own cell never completes.
    ///
    /// # Cancel safety
    ///
    /// Dropping the wait drops the initialiser wherever it has got to, and the next caller takes
    /// over. [Giving up](crate::Wait::cancel) does the same, after one last poll of the
    /// initialiser if no other is ahead of it.
    ///
    /// Callers that share a deadline or a signal to stop do not each begin an initialiser on their
    /// way out. If a cancelled one leaves three or more callers waiting, or the newest goes next,
    /// the caller that takes over yields once before it calls `init`, and does not call it when
    /// giving up. If a new caller arrives first, it begins at once.
    ///
    /// # Panics
    ///
    /// A panic of the initialiser reaches this caller alone. The cell stays empty, and the next
    /// caller takes over.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn get_or_init<F, Fut>(&self, init: F) -> GetOrInit<'_, T, F, Fut>
    where
        F: FnOnce() -> Fut,
        Fut: Future<Output = T>,
    {
        GetOrInit::wrap(InitWait::new(self, init, |fut, cx| fut.poll(cx).map(Ok)))
    }

    /// Like [`get_or_init`](Self::get_or_init), with an initialiser that can fail.
    ///
    /// # Errors
    ///
    /// The error of `init`, if it ran and failed. The cell stays empty, and the next caller takes
    /// over.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn get_or_try_init<E, F, Fut>(&self, init: F) -> GetOrTryInit<'_, T, E, F, Fut>
    where
        F: FnOnce() -> Fut,
        Fut: Future<Output = Result<T, E>>,
    {
        GetOrTryInit::wrap(InitWait::new(self, init, Fut::poll))
    }

    /// Waits until someone else has set the cell, and gives the value.
    ///
    /// # Cancel safety
    ///
    /// Dropping the wait has no effect on the cell or on other waiters.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn wait(&self) -> OnceCellWait<'_, T> {
        OnceCellWait::wrap(GateWait::new(&self.value))
    }

    /// Consumes the cell and returns its value, if it was set.
    pub fn into_inner(self) -> Option<T> {
        self.value.into_inner()
    }

    /// Takes the value out, if there is one. The cell can then be set again.
    pub fn take(&mut self) -> Option<T> {
        core::mem::take(self).into_inner()
    }
}

impl_cell_traits!(OnceCell);

wrap_wait! {
    /// The future of [`OnceCell::wait`].
    pub struct OnceCellWait<'a, T>(GateWait<&'a SetOnce<T>>) -> &'a T = SetOnce::value;
}

/// Why [`OnceCell::set`] failed. It holds the value that was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SetError<T> {
    /// The cell was set already.
    AlreadyInitializedError(T),
    /// Someone else was initialising the cell, and may yet fail.
    InitializingError(T),
}

impl<T> SetError<T> {
    /// Whether the cell was set already.
    pub fn is_already_init_err(&self) -> bool {
        matches!(self, Self::AlreadyInitializedError(_))
    }

    /// Whether someone else was initialising the cell.
    pub fn is_initializing_err(&self) -> bool {
        matches!(self, Self::InitializingError(_))
    }

    /// Returns the value that was refused.
    pub fn into_inner(self) -> T {
        let (Self::AlreadyInitializedError(value) | Self::InitializingError(value)) = self;
        value
    }
}

impl_error!([T] SetError<T> where T: Debug, |self, f| f.write_str(match self {
    Self::AlreadyInitializedError(_) => "the cell is set already",
    Self::InitializingError(_) => "the cell is being initialised",
}));
