//! Objects with methods.
//!
//! A request is one allocation, a [slip](slip::Slip), which carries its closure out and its result
//! back. The [mailbox](mailbox::Mailbox) orders the slips. It is not a channel, because a request
//! has to be able to overtake, to be passed over and to be taken back.

mod agenda;
mod call;
mod handle;
mod mailbox;
mod send;
mod slip;
mod submission;

use alloc::sync::Arc;
use core::future::poll_fn;
use core::pin::pin;
use core::task::Poll;

pub use call::Call;
pub use handle::Handle;
pub use send::SendFuture;

use crate::queue::Waiter;
use crate::wait::budgeted;
use mailbox::{Mailbox, Next, Ruling};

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
    (Handle::new(mailbox.clone()), serve(state, Server(mailbox)))
}

/// The object's end of the mailbox. However the object ends, this refuses what is left.
struct Server<S>(Arc<Mailbox<S>>);

impl<S> Drop for Server<S> {
    fn drop(&mut self) {
        self.0.desert();
    }
}

async fn serve<S>(mut state: S, server: Server<S>) -> S {
    let mailbox = &*server.0;
    let mut waiter = pin!(Waiter::<_, Mailbox<S>>::new(mailbox, ()));
    // The last of the held-back requests to have been judged on the state as it is now.
    let mut judged = None;
    loop {
        let next = poll_fn(|cx| {
            let mut place = waiter.as_mut().parts().1;
            budgeted(cx, |waker| {
                Mailbox::step_next(&mut place, waker, &mut judged)
            })
        });
        let entry = match next.await {
            Next::Run(entry) => entry,
            Next::Judge(key, mut guard) => {
                let holds = guard(&state);
                match mailbox.rule(key, guard, holds) {
                    Ruling::Run(entry) => entry,
                    Ruling::Invite(offer) => {
                        if offer.rouse() {
                            make_way().await;
                        }
                        continue;
                    }
                    Ruling::Pass => continue,
                }
            }
            Next::End => return state,
        };
        judged = None;
        if let Some(rest) = mailbox.start(entry, &mut state) {
            rest.await;
        }
    }
}

/// Yields once, so that a sender can take up its invitation even if the object is never idle.
fn make_way() -> impl Future<Output = ()> {
    let mut yielded = false;
    poll_fn(move |cx| {
        if core::mem::replace(&mut yielded, true) {
            return Poll::Ready(());
        }
        cx.waker().wake_by_ref();
        Poll::Pending
    })
}
