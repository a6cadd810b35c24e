//! A waiter that is polled while still queued can take what another was woken for. If it is woken
//! at that very moment, it has no use for the wake-up, which has to go to the next waiter.
//!
//! On a channel, that poll wakes the other end, whose waker lets these tests act in the middle of it.
//! A semaphore runs no waker there, so its case is a loom model.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use wakeline::{broadcast, channel};

use crate::common::{Task, waker_fn};

thread_local! {
    static ON_WAKE: Cell<Option<Box<dyn FnOnce()>>> = const { Cell::new(None) };
}

/// `wait` has to queue until `feed` is called, and completing it wakes `other_end`.
fn the_third_waiter_is_woken<W: Future + 'static, O: Future + 'static>(
    wait: impl Fn() -> W,
    mut feed: impl FnMut() + 'static,
    other_end: impl FnOnce() -> O,
) {
    let [first, mut second, mut third] = [(); 3].map(|()| Task::queued(wait()));
    feed();
    assert!(first.is_woken() && !second.is_woken());

    let waker = waker_fn(|| ON_WAKE.take().into_iter().for_each(|act| act()));
    let other_end = Task::queued_with(other_end(), &waker);
    ON_WAKE.set(Some(Box::new(move || {
        // The second has taken what the first was woken for, so the first has nothing to pass on.
        drop((first, other_end));
        feed();
    })));
    second.ready();
    assert!(ON_WAKE.take().is_none(), "the other end was not woken");
    third.woken_and_ready();
}

#[test]
fn a_lossless_sender_passes_the_wake_up_on() {
    let (sender, receiver) = broadcast::lossless(1);
    sender.try_send(()).unwrap();
    // Dropping the last receiver would wake every sender.
    let receiver = Rc::new(RefCell::new(receiver));
    let _kept = receiver.clone();
    let send = || {
        let sender = sender.clone();
        async move { assert!(sender.send(()).await.is_ok()) }
    };
    let listen = || {
        let mut listener = sender.subscribe();
        async move { listener.recv().await }
    };
    the_third_waiter_is_woken(
        send,
        move || receiver.borrow_mut().try_recv().unwrap(),
        listen,
    );
}

async fn send(sender: channel::Sender<()>) {
    sender.send(()).await.unwrap();
}

async fn recv(receiver: channel::Receiver<()>) {
    receiver.recv().await.unwrap();
}

#[test]
fn a_sender_passes_the_wake_up_on() {
    let (sender, receiver) = channel::bounded(1);
    sender.try_send(()).unwrap();
    let reader = receiver.clone();
    let feed = move || reader.try_recv().unwrap();
    the_third_waiter_is_woken(|| send(sender.clone()), feed, || recv(receiver.clone()));
}

#[test]
fn a_receiver_passes_the_wake_up_on() {
    let (sender, receiver) = channel::bounded(1);
    let writer = sender.clone();
    let feed = move || writer.try_send(()).unwrap();
    the_third_waiter_is_woken(|| recv(receiver.clone()), feed, || send(sender.clone()));
}
