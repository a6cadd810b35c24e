//! Runs waits and other futures on the calling thread.

use core::pin::{Pin, pin};
use core::task::{Context, Poll};
use core::time::Duration;

use super::parker::Parker;
use crate::diagnostics::Scope;
use crate::queue::Attempt;
use crate::sys::clock::{Instant, deadline_after, has_passed};
use crate::sys::coop::unconstrained;
use crate::sys::spin::{before_queueing, yield_if_cheap};
use crate::wait::{Expired, Wait};

/// Runs a future to completion on this thread, which sleeps while the future is pending.
///
/// It may be nested, and called from a thread-local's destructor. It brings no reactor, so it suits
/// futures that are woken by other threads, such as those of this crate.
///
/// # Examples
///
/// ```
/// use wakeline::{Mutex, blocking::block_on};
///
/// let (from, to) = (Mutex::new(5), Mutex::new(0));
/// block_on(async { *to.lock().await += *from.lock().await });
/// assert_eq!(to.into_inner(), 5);
/// ```
pub fn block_on<F: IntoFuture>(future: F) -> F::Output {
    let mut future = pin!(future.into_future());
    Parker::with(|parker| {
        let _scope = Scope::block_on(parker.waker());
        let mut cx = Context::from_waker(parker.waker());
        loop {
            match unconstrained(|| future.as_mut().poll(&mut cx)) {
                Poll::Ready(output) => return output,
                Poll::Pending => pause(parker, None),
            }
        }
    })
}

/// Blocks until `wait` completes.
#[inline]
#[cfg_attr(feature = "diagnostics", track_caller)]
pub(crate) fn wait<W: Wait>(mut wait: Pin<&mut W>) -> W::Output {
    let _scope = Scope::blocking();
    match wait.as_mut().step(Attempt::Spin) {
        Poll::Ready(output) => output,
        Poll::Pending => wait_until(wait, None).expect("a wait without a deadline never expires"),
    }
}

/// Blocks until `wait` completes, or gives it up once `after` has passed.
#[inline]
#[cfg_attr(feature = "diagnostics", track_caller)]
pub(crate) fn wait_for<W: Wait>(
    mut wait: Pin<&mut W>,
    after: Duration,
) -> Result<W::Output, Expired<W::Unspent>> {
    let _scope = Scope::blocking();
    match wait.as_mut().step(Attempt::Spin) {
        Poll::Ready(output) => Ok(output),
        Poll::Pending => wait_until(wait, deadline_after(after)),
    }
}

#[cold]
fn wait_until<W: Wait>(
    mut wait: Pin<&mut W>,
    deadline: Option<Instant>,
) -> Result<W::Output, Expired<W::Unspent>> {
    // A wait may poll a foreign future, such as an initialiser or a signal to stop. A blocked
    // thread never yields, so nothing would renew tokio's budget for it.
    unconstrained(|| match park_until(wait.as_mut(), deadline) {
        Some(output) => Ok(output),
        None => wait.give_up(),
    })
}

/// Like [`wait_for`], but leaves the wait in its queue.
#[cfg_attr(feature = "diagnostics", track_caller)]
pub(crate) fn park_for<W: Wait>(mut wait: Pin<&mut W>, after: Duration) -> Option<W::Output> {
    let _scope = Scope::blocking();
    match wait.as_mut().step(Attempt::Spin) {
        Poll::Ready(output) => Some(output),
        Poll::Pending => park_until(wait, deadline_after(after)),
    }
}

/// Spins, queues and parks until `wait` completes. At the deadline it gives `None`, and the wait
/// stays in its queue.
fn park_until<W: Wait>(mut wait: Pin<&mut W>, deadline: Option<Instant>) -> Option<W::Output> {
    let _scope = Scope::way_out(deadline.is_some());
    let has_time = || !has_passed(deadline);
    if wait.spins_on_threads() && has_time() {
        let look = || Some(wait.as_mut().step(Attempt::Spin)).filter(Poll::is_ready);
        if let Some(Poll::Ready(output)) = before_queueing(look) {
            return Some(output);
        }
    }
    Parker::with(|parker| {
        while has_time() {
            if let Poll::Ready(output) = wait.as_mut().step(Attempt::Poll(parker.waker())) {
                return Some(output);
            }
            pause(parker, deadline);
        }
        None
    })
}

fn pause(parker: &Parker, deadline: Option<Instant>) {
    // A future that woke itself is yielding to another task, which may need this core.
    if parker.is_notified() {
        yield_if_cheap();
    }
    parker.park(deadline);
}
