//! Objects with methods.
//!
//! A [caller](waits::Caller) posts a [request](request::Request) to the [mailbox](raw::Mailbox),
//! whose [schedule](schedule::Schedule) orders it. That is not a channel, because a request has to
//! be able to go ahead of others, to be held back and to be taken back.

mod raw;
mod request;
mod schedule;
mod waits;

use alloc::sync::{Arc, Weak};
use core::future::poll_fn;
use core::pin::pin;
use core::task::Waker;

pub use waits::{Call, SendFuture};

use super::quota::{Quota, ROUNDS, yield_now};
use crate::active::error::RequestError;
use crate::channels::mpmc::TrySendError;
use crate::diagnostics::{Scope, Trace};
use crate::queue::{Protocol, Waiter, wake, yield_limit};
use crate::sys::coop::Refusals;
use crate::sys::impl_debug;
use crate::wait::{Expired, Wait, budgeted};
use raw::Mailbox;
use request::{Spawnable, Started, run, run_async};
use schedule::{Entry, Key, Next};
use waits::Caller;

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
    (Handle(Arc::new(Client(mailbox))), serve(state, server))
}

/// Sends requests to an [`object`] whose state is an `S`. Clone it for more callers.
///
/// Dropping the last clone [stops](Self::stop) the object. One that the state or a held-back request
/// owns counts too, and so keeps the object going; a [`WeakHandle`] does not.
pub struct Handle<S>(Arc<Client<S>>);

/// What the handles share. The object holds the mailbox too, so this layer notices the last handle.
struct Client<S>(Arc<Mailbox<S>>);

impl<S> Drop for Client<S> {
    fn drop(&mut self) {
        self.0.close();
    }
}

impl<S: 'static> Handle<S> {
    /// Has the object run `request` on its state, and waits for the result.
    ///
    /// # Fairness
    ///
    /// The request takes its place in the [schedule](crate::active#scheduling) at the first poll,
    /// even if the mailbox is full. It then runs whether or not the call is polled again. Once its
    /// guard holds, no later call of the same priority goes before it.
    ///
    /// # Cancel safety
    ///
    /// Dropping the wait takes back a request that has not started. One that has runs to its end,
    /// and its result is dropped. Giving up through [`Wait`] loses neither: see
    /// [`GivenUp`](crate::active::GivenUp).
    ///
    /// # Examples
    ///
    /// ```
    /// # smol::block_on(async {
    /// let (stack, object) = wakeline::active::object(vec![1, 2], 16);
    /// let _object = smol::spawn(object);
    /// assert_eq!(stack.call(|stack| stack.pop()).await, Ok(Some(2)));
    /// # });
    /// ```
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn call<F, R>(&self, request: F) -> Call<'_, S, F, R>
    where
        F: FnOnce(&mut S) -> R + Send + 'static,
        R: Send + 'static,
    {
        let caller = Caller::new(self.mailbox(), request, run);
        Call { caller }
    }

    /// Like [`call`](Self::call), for an async closure or function whose future is `Send`.
    ///
    /// The request has the state until it ends, and no other runs meanwhile. So it must not wait for
    /// its own object, which would be for ever.
    ///
    /// # Examples
    ///
    /// ```
    /// # smol::block_on(async {
    /// let (tx, rx) = wakeline::channel::bounded(1);
    /// let (total, object) = wakeline::active::object(1, 16);
    /// let _object = smol::spawn(object);
    /// let add = total.call_async(async move |total| {
    ///     *total += rx.recv().await.unwrap();
    ///     *total
    /// });
    /// assert_eq!(futures::join!(add, tx.send(2)).0, Ok(3));
    /// # });
    /// ```
    #[expect(private_bounds, reason = "it only says that the future is `Send`")]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn call_async<F, R>(&self, request: F) -> Call<'_, S, F, R>
    where
        F: AsyncFnOnce(&mut S) -> R + for<'a> Spawnable<'a, S, R> + Send + 'static,
        R: Send + 'static,
    {
        let caller = Caller::new(self.mailbox(), request, run_async);
        Call { caller }
    }

    /// Waits for a slot in the [mailbox](crate::active#the-mailbox), and leaves `request` there.
    ///
    /// # Fairness
    ///
    /// Each free slot wakes the sender that has slept longest. A task that is already running may
    /// get there first, within the bound of a [`Semaphore`](crate::Semaphore): after 64 such sends
    /// the others make way for the woken sender.
    ///
    /// # Cancel safety
    ///
    /// The request is sent only by the poll that completes. Dropping the wait drops it unsent, and
    /// giving up through [`Wait`] hands the closure back.
    ///
    /// # Examples
    ///
    /// ```
    /// use wakeline::Wait;
    ///
    /// # smol::block_on(async {
    /// let (count, object) = wakeline::active::object(0, 1);
    /// count.send(|count| *count += 1).await.unwrap();
    /// assert!(count.send(|count| *count += 10).until(async {}).await.is_err(), "it is full");
    /// drop(count);
    /// assert_eq!(object.await, 1);
    /// # });
    /// ```
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn send<F>(&self, request: F) -> SendFuture<'_, S, F>
    where
        F: FnOnce(&mut S) + Send + 'static,
    {
        let caller = Caller::new(self.mailbox(), request, run);
        SendFuture { caller, slot: None }
    }

    /// Leaves `request` in the mailbox if there is a slot for it now, and otherwise hands it back.
    ///
    /// It never waits, so a request can use it on its own object. For a priority or a guard, make
    /// a [`send`](Self::send) and [`cancel`](Wait::cancel) it, which tries once.
    ///
    /// # Examples
    ///
    /// ```
    /// use wakeline::channel::TrySendError;
    ///
    /// let (count, object) = wakeline::active::object(0, 1);
    /// count.try_send(|count| *count += 1).unwrap();
    /// assert!(matches!(count.try_send(|count| *count += 10), Err(TrySendError::Full(_))));
    /// drop(count);
    /// assert_eq!(smol::block_on(object), 1);
    /// ```
    pub fn try_send<F>(&self, request: F) -> Result<(), TrySendError<F>>
    where
        F: FnOnce(&mut S) + Send + 'static,
    {
        match pin!(self.send(request)).cancel() {
            Err(Expired(request)) => Err(TrySendError::Full(request)),
            Ok(Err(RequestError::Stopped(request))) => Err(TrySendError::Closed(request)),
            // Only a call is told of an interruption.
            Ok(Ok(()) | Err(RequestError::Interrupted)) => Ok(()),
        }
    }

    /// Like [`send`](Self::send), for a request such as [`call_async`](Self::call_async) takes.
    #[expect(private_bounds, reason = "it only says that the future is `Send`")]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn send_async<F>(&self, request: F) -> SendFuture<'_, S, F>
    where
        F: AsyncFnOnce(&mut S) + for<'a> Spawnable<'a, S, ()> + Send + 'static,
    {
        let caller = Caller::new(self.mailbox(), request, run_async);
        SendFuture { caller, slot: None }
    }
}

impl<S> Handle<S> {
    fn mailbox(&self) -> &Mailbox<S> {
        &self.0.0
    }

    /// Returns a handle that does not keep the object going.
    #[must_use = "this handle stays as it is"]
    pub fn downgrade(&self) -> WeakHandle<S> {
        WeakHandle(Arc::downgrade(&self.0))
    }

    /// Tells the object to finish what can run and then to end. Await the object to know when.
    ///
    /// New requests fail at once, and so do sends that are waiting for a slot.
    pub fn stop(&self) {
        self.mailbox().close();
    }

    /// Whether the object accepts no more requests: it was told to stop, panicked or was dropped.
    pub fn is_stopped(&self) -> bool {
        self.mailbox().is_closed()
    }
}

impl<S> Clone for Handle<S> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl_debug!([S] Handle<S>, |self| { stopped: self.is_stopped(), .. });

/// A [`Handle`] that does not keep its object going, such as one for the state itself to hold.
///
/// # Examples
///
/// ```
/// let (handle, object) = wakeline::active::object(0, 1);
/// let weak = handle.downgrade();
/// weak.upgrade().unwrap().try_send(|count| *count += 1).unwrap();
/// drop(handle);
/// assert!(weak.upgrade().is_none());
/// assert_eq!(smol::block_on(object), 1);
/// ```
pub struct WeakHandle<S>(Weak<Client<S>>);

impl<S> WeakHandle<S> {
    /// Returns a handle, unless all of them have been dropped. Its object may have stopped.
    pub fn upgrade(&self) -> Option<Handle<S>> {
        self.0.upgrade().map(Handle)
    }
}

impl<S> Clone for WeakHandle<S> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl_debug!([S] WeakHandle<S>, { .. });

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
            quota.poll(cx, || QUOTA, |cx| budgeted(cx, &refusals, false, step))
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
