//! What the queue promises to any protocol, even a careless one.

use alloc::sync::Arc;
use alloc::task::Wake;
use core::task::{RawWaker, RawWakerVTable, Waker};

use super::probes::{Party, sections};
use super::{Lane, Protocol, Queue, Status};

/// A protocol whose `abandon` forgets to leave.
struct Careless(Queue<Self>);

impl Protocol for Careless {
    type State = ();
    type Payload = u8;
    type Lanes = [Lane; 1];

    fn queue(&self) -> &Queue<Self> {
        &self.0
    }

    fn abandon(&self, _: &mut super::Place<'_, Self>) {}
}

struct Sleeper;

impl Wake for Sleeper {
    fn wake(self: Arc<Self>) {
        unreachable!("nobody is woken here");
    }
}

/// A waker, and a function that counts its clones.
fn counted_waker() -> (Waker, impl Fn() -> usize) {
    let task = Arc::new(Sleeper);
    (task.clone().into(), move || Arc::strong_count(&task) - 2)
}

fn queued<'a>(raw: &'a Careless, waker: &Waker) -> Party<'a, Careless> {
    let mut party = Party::new(raw, 0);
    party.place().lock_to_join(waker, |locked| locked.join(0));
    party
}

#[test]
fn only_a_new_waiter_takes_the_fast_path() {
    let raw = Careless(Queue::new(()));
    let fast_path = |party: &mut Party<'_, Careless>| {
        let taken = party.0.as_mut().try_fast_path(|_, payload| Some(*payload));
        taken.map(|(_, payload)| payload)
    };
    let mut new = Party::new(&raw, 7);
    assert!(new.place().is_new());
    assert_eq!(fast_path(&mut new), Some(7));
    assert!(new.0.is_done());

    let mut old = queued(&raw, Waker::noop());
    assert!(!old.place().is_new());
    assert_eq!(fast_path(&mut old), None);
    assert!(!old.0.is_done());
}

#[test]
fn a_withdrawn_waiter_is_as_new_whatever_the_protocol_does() {
    let (raw, (waker, clones)) = (Careless(Queue::new(())), counted_waker());
    let mut party = queued(&raw, &waker);
    party.0.as_mut().withdraw();
    assert!(raw.0.lock(|queue| queue.is_empty(0)));
    assert!(party.place().is_new());
    assert_eq!(clones(), 0);
}

#[test]
fn a_poll_with_the_same_waker_does_not_lock() {
    // A static, as `will_wake` compares addresses, and the compiler may duplicate a constant.
    static TABLE: RawWakerVTable =
        RawWakerVTable::new(|data| RawWaker::new(data, &TABLE), drop, drop, drop);
    // SAFETY: the functions do nothing with the data.
    let waker = unsafe { Waker::new(core::ptr::null(), &TABLE) };
    let raw = Careless(Queue::new(()));
    let mut party = queued(&raw, &waker);
    let poll = || assert_eq!(party.place().poll(Some(&waker)), Status::Queued);
    assert_eq!(sections(poll), 0);
}

#[test]
fn finishing_leaves_a_waker_that_was_not_needed_to_the_drop() {
    let (raw, (waker, clones)) = (Careless(Queue::new(())), counted_waker());
    let mut party = Party::new(&raw, 0);
    party.place().lock_to_join(&waker, |_| ());
    party.0.as_mut().finish();
    assert_eq!(clones(), 1);
    drop(party);
    assert_eq!(clones(), 0);
}

#[test]
fn a_waiter_that_will_wait_elsewhere_can_drop_its_waker() {
    let (raw, (waker, clones)) = (Careless(Queue::new(())), counted_waker());
    let mut party = Party::new(&raw, 0);
    party.place().lock_to_join(&waker, |_| ());
    party.place().drop_waker();
    assert_eq!(clones(), 0);
}
