//! Waiting for one of several things: guarded commands, as in Go and Ada.
//!
//! The [`select!`](crate::select!) macro is the usual way in. [`one_of`] is the same select as a
//! [`Wait`](crate::Wait) like any other. The macro takes any future as an arm, and `one_of` takes one
//! that is wrapped in [`abandonable`](crate::abandonable), of which `stop` is the older spelling.
//!
//! # Exactly one arm takes effect
//!
//! An arm that is not chosen has sent nothing, taken nothing and holds nothing, and what it had on
//! offer comes back. That holds for a rendezvous and an exchange too, even when the other side is a
//! select. A select never sends to itself or exchanges with itself.
//!
//! | Arm | Limit |
//! |---|---|
//! | a `call` to an active object, a wait on a barrier or a phaser, another select | Others can make it take effect, so it does not build. Arms nest as tuples instead. |
//! | a future that is no wait, `abandonable`, `run_until_cancelled`, `get_or_init`, a `SingleFlight` | What the future or the initialiser has done so far stays done. |
//! | a wait that gives up a guard: on a condition, or a Hoare `signal` | If it is not chosen, the lock is not held, as after a timeout, and the signal may have been given. |
//! | `lock_all` | It holds some of its mutexes while it waits for the rest, so another arm cannot get those. |
//! | a rendezvous `send` | It completes only once a receiver has run and taken the message, so it never beats a `default` arm. Use [`try_send`](crate::channel::Sender::try_send) for that. |
//! | a rendezvous `send` whose receiver runs inside another arm's future | If that future takes the message and completes in the same poll, both arms have happened. `one_of` reports both. `select!` runs the future's branch, and leaves the send's `keep` place unset. Without `std` threads cannot be told apart, so this can also happen with a receiver on another thread. |
//! | a rendezvous `reserve` | It counts any waiting receiver, even one of its own select. |

#[cfg(feature = "timer")]
mod after;
mod arms;
#[doc(hidden)]
#[allow(missing_debug_implementations, reason = "users never see these types")]
pub mod expansion;
mod macros;
mod panics;
mod selection;
mod shuffle;
mod tree;

/// The older spellings of [`abandonable`](crate::abandonable) and its wait.
#[doc(no_inline)]
pub use crate::wait::{Abandonable as Stop, abandonable as stop};
#[cfg(feature = "timer")]
pub use after::{After, after};
pub use arms::Arms;

use super::{Refused, wrap_wait};
use selection::Selection;

/// Waits until exactly one of the [`Arms`] completes, and says what became of each.
///
/// If every arm is `None`, it completes at once. Giving up hands back the same shape as the output,
/// with no arm chosen, so [`cancel`](crate::Wait::cancel) is a select that does not wait. Nothing is
/// allocated. There can be up to 64 arms.
///
/// # Fairness
///
/// Each of the arms that are ready is equally likely to be chosen. [`Select::biased`] chooses the
/// first. Each arm has the place in its own queue that it would have by itself.
///
/// A rendezvous `send` counts as ready if a receiver is waiting. When its turn comes, the select
/// wakes that receiver and yields for up to 8 polls before it tries the remaining arms. That number
/// doubles each time that the receiver has been woken but lost the race, up to 16,384.
///
/// # Cancel safety
///
/// Dropping it drops every arm. A partner may have completed a rendezvous or an exchange by then;
/// giving up through [`Wait`](crate::Wait) reports that.
///
/// # Panics
///
/// An arm that is not chosen may wake the next waiter. With `std`, a panic of that waker is caught
/// and dropped, so that the output is not lost.
///
/// An arm that is not chosen drops its foreign future, if it has one. A panic of that destructor
/// propagates to the caller if no value is lost by it: the chosen arm, if any, gave `()` or a lock's
/// guard, and no arm has a message to hand back. Otherwise that panic is dropped too.
///
/// # Examples
///
/// ```
/// use wakeline::{Mutex, channel, select};
///
/// # smol::block_on(async {
/// let (mutex, (tx, _rx)) = (Mutex::new(7), channel::bounded(0));
/// let (locked, sent) = select::one_of((mutex.lock(), tx.send("unwanted"))).await;
/// assert_eq!(*locked.unwrap(), 7);
/// assert_eq!(sent.unwrap_err().into_inner(), "unwanted");
/// # });
/// ```
#[inline(always)]
pub fn one_of<A: Arms>(arms: A) -> Select<A> {
    Select::wrap(Selection::new(arms.into_tree(), false))
}

wrap_wait! {
    /// The future of [`one_of`].
    pub struct Select<A: Arms>(Selection<A::Tree, bool>) as_arm(Refused)
        -> A::Output = A::shape, A::Output = A::shape;
}

impl<A: Arms> Select<A> {
    /// Chooses the first of the arms that are ready, so the later ones can starve.
    ///
    /// ```
    /// use wakeline::{Mutex, select};
    ///
    /// let (first, second) = (Mutex::new(()), Mutex::new(()));
    /// let locked = smol::block_on(select::one_of((first.lock(), second.lock())).biased());
    /// assert!(matches!(locked, (Ok(_), Err(_))));
    /// ```
    #[inline(always)]
    pub fn biased(mut self) -> Self {
        self.inner.is_biased = true;
        self
    }
}
