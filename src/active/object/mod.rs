//! Objects with methods.
//!
//! A [caller](waits::Caller) posts a [request](request::Request) to the [mailbox](raw::Mailbox),
//! whose [schedule](schedule::Schedule) orders it. That is not a channel, because a request has to
//! be able to go ahead of others, to be held back and to be taken back.

mod handle;
mod raw;
mod request;
mod schedule;
mod waits;

use alloc::sync::Arc;
use core::future::poll_fn;
use core::pin::pin;
use core::task::Waker;

pub use handle::{Handle, WeakHandle};
pub use waits::{Call, SendFuture};

use super::quota::{Quota, ROUNDS, yield_now};
use crate::diagnostics::{Scope, Trace};
use crate::queue::{Protocol, Waiter, wake, yield_limit};
use crate::sys::coop::Refusals;
use crate::wait::budgeted;
use raw::Mailbox;
use request::Started;
use schedule::{Entry, Key, Next};

/// An object's [`Quota`] is counted in guards. A request counts as this many.
const REQUEST_WEIGHT: u32 = 32;
const QUOTA: u32 = ROUNDS * REQUEST_WEIGHT;

/// Creates an object that owns `state`: its first handle, and the future that runs it and in the
/// end gives the state back.
///
/// `capacity` bounds [the mailbox](super#the-mailbox), and costs nothing up front. The future is
/// `Send` if the state is. The handle always is, so an object on a local executor can serve other
/// threads.
///
/// # Cancel safety
///
/// Dropping the future drops the state and a request in progress, and fails every pending call.
///
/// # Panics
///
/// If `capacity` is zero. The future panics if a request or a guard does.
///
/// # Examples
///
/// ```
/// # smol::block_on(async {
/// let (text, object) = wakeline::active::object(String::new(), 16);
/// let object = smol::spawn(object);
/// text.send(|text| text.push_str("hello")).await.unwrap();
/// drop(text);
/// assert_eq!(object.await, "hello");
/// # });
/// ```
#[track_caller]
pub fn object<S: 'static>(state: S, capacity: usize) -> (Handle<S>, impl Future<Output = S>) {
    assert!(capacity > 0, "a mailbox needs a capacity of at least 1");
    let mailbox = Arc::new(Mailbox::new(capacity));
    let server = Server {
        mailbox: mailbox.clone(),
        running: None,
        trace: Trace::here(),
    };
    (Handle::new(mailbox), serve(state, server))
}

/// The object's end of the mailbox. However the object ends, this fails what is left.
struct Server<S> {
    mailbox: Arc<Mailbox<S>>,
    /// Dropped after the mailbox has closed, so a caller that hears `Interrupted` finds it closed.
    running: Option<Entry<S>>,
    /// Where the object was made, which a stall report shows for its wait.
    trace: Trace,
}

impl<S> Drop for Server<S> {
    fn drop(&mut self) {
        self.mailbox.close_and_fail();
    }
}

async fn serve<S>(mut state: S, mut server: Server<S>) -> S {
    let mailbox = &*server.mailbox;
    let mut waiter = pin!(Waiter::<_, Mailbox<S>>::new(mailbox, ()));
    let (mut quota, refusals) = (Quota(QUOTA), Refusals::new());
    loop {
        let next = poll_fn(|cx| {
            let mut place = waiter.as_mut().parts().1;
            let step = |waker: &Waker| {
                let _scope = server.trace.lend_site(None);
                Mailbox::step_next(&mut place, waker)
            };
            quota.poll(cx, || QUOTA, |cx| budgeted(cx, &refusals, step))
        });
        let next = match next.await {
            None => return state,
            // A predicate is foreign code, so it runs here and not under the mailbox's lock.
            Some(Next::Test(key, mut predicate)) => {
                let (holds, mut predicate) = (predicate(&state), Some(predicate));
                mailbox.schedule(|schedule| schedule.after_test(key, &mut predicate, holds))
            }
            next => next,
        };
        let caller = match next {
            Some(Next::Run(entry)) => {
                quota.0 = quota.0.saturating_sub(REQUEST_WEIGHT - 1);
                let entry = server.running.insert(entry);
                mailbox.free_slot(entry);
                entry.predicate = None;
                let caller = match entry.request.as_ref().map(|request| {
                    let _scope = Scope::object(mailbox.identity(), None);
                    request.start(&mut state)
                }) {
                    Some(Started::Async(mut rest)) => {
                        let rest = poll_fn(|cx| {
                            let _scope = Scope::object(mailbox.identity(), Some(cx.waker()));
                            rest.as_mut().poll(cx)
                        });
                        rest.await
                    }
                    Some(Started::Done(caller)) => caller,
                    None => None,
                };
                // Dropped before the caller is woken, so that the caller has the last handle, and
                // the request is freed on the thread that allocated it.
                entry.request = None;
                caller
            }
            Some(Next::Invite(key, request)) => {
                if let Some(sender) = request.take_waker() {
                    invite(mailbox, key, sender).await;
                }
                None
            }
            _ => None,
        };
        caller.into_iter().for_each(wake);
    }
}

/// Wakes a sender that has no slot, and yields so that the sender can run even if the object is never
/// idle. That sender may never be polled again, so the object yields only a bounded number of times.
/// The bound grows each time the sender comes too late, which prevents its starvation.
async fn invite<S>(mailbox: &Mailbox<S>, key: Key, sender: Waker) {
    let misses = mailbox.schedule(|schedule| schedule.count_invitation(key));
    wake(sender);
    for _ in 0..misses.checked_sub(1).map_or(1, yield_limit) {
        yield_now().await;
        if !mailbox.schedule(|schedule| schedule.is_invited(key)) {
            break;
        }
    }
}
