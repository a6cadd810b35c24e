//! `PollSemaphore`.

use std::future::poll_fn;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::task::{Context, Poll, Waker};

use futures::{Stream, StreamExt};
use static_assertions::assert_impl_all;
use wakeline::policy::Barging;
use wakeline::{OwnedSemaphorePermit, PollSemaphore, Semaphore, fifo};

use crate::common::{AnyPolicy, Task, allocations, everywhere, now, panic_message};

assert_impl_all!(PollSemaphore: Send, Sync, Unpin, Clone, Stream, AsRef<Semaphore>);
assert_impl_all!(fifo::PollSemaphore: Send, Sync, Unpin, Clone, Stream, AsRef<fifo::Semaphore>);

crate::on_both_policies!(
    it_keeps_its_place_between_polls_and_wakes_the_latest_task,
    a_new_count_replaces_the_wait,
    a_count_past_the_limit_leaves_the_wait_standing,
    a_drop_passes_on_what_it_was_given,
    the_stream_ends_at_the_close,
    it_allocates_only_at_its_first_wait,
    tasks_and_threads_never_exceed_the_permits,
);

fn new<P: AnyPolicy>(permits: usize) -> PollSemaphore<P> {
    PollSemaphore::new(Arc::new(P::semaphore(permits)))
}

fn poll<P: AnyPolicy>(of: &mut PollSemaphore<P>, n: usize) -> Poll<OwnedSemaphorePermit<P>> {
    (of.poll_acquire_many(&mut Context::from_waker(Waker::noop()), n)).map(Option::unwrap)
}

fn it_keeps_its_place_between_polls_and_wakes_the_latest_task<P: AnyPolicy>() {
    let mut first = new::<P>(0);
    let mut second = first.clone();
    assert!(poll(&mut first, 1).is_pending());
    let mut second = Task::queued(second.next());
    let semaphore = first.clone_inner();
    let mut first = Task::queued(first.next());
    semaphore.add_permits(1);
    assert!(!second.is_woken());
    drop(first.woken_and_ready().unwrap());
    assert!(second.woken_and_ready().is_some());
}

fn a_new_count_replaces_the_wait<P: AnyPolicy>() {
    let mut limit = new::<P>(0);
    assert!(poll(&mut limit, 3).is_pending());
    limit.add_permits(3);
    assert_eq!(poll(&mut limit, 2).map(|p| p.num_permits()), Poll::Ready(2));
    assert_eq!(limit.available_permits(), 3);
}

fn a_count_past_the_limit_leaves_the_wait_standing<P: AnyPolicy>() {
    let mut limit = new::<P>(0);
    assert!(poll(&mut limit, 1).is_pending());
    let behind = Task::queued(limit.clone_inner().acquire_owned());
    assert!(panic_message(|| poll(&mut limit, usize::MAX)).contains("MAX_PERMITS"));
    limit.add_permits(1);
    assert!(!behind.is_woken() && poll(&mut limit, 1).is_ready());
}

fn a_drop_passes_on_what_it_was_given<P: AnyPolicy>() {
    let mut limit = new::<P>(0);
    assert!(poll(&mut limit, 1).is_pending());
    let mut behind = Task::queued(limit.clone_inner().acquire_owned());
    limit.add_permits(1);
    let semaphore = limit.into_inner();
    drop(behind.woken_and_ready().unwrap());
    assert_eq!(Arc::strong_count(&semaphore), 1);
}

fn the_stream_ends_at_the_close<P: AnyPolicy>() {
    let mut limit = new::<P>(1);
    let (closer, _held) = (limit.clone(), now(limit.next()).unwrap());
    let mut next = Task::queued(limit.next());
    closer.close();
    assert!(next.woken_and_ready().is_none());
    assert!(now(limit.next()).is_none() && now(closer.clone().next()).is_none());
}

fn it_allocates_only_at_its_first_wait<P: AnyPolicy>() {
    let mut limit = new::<P>(1);
    // Tokio sets up its thread-local at the first look at the budget.
    drop(now(limit.as_ref().acquire()));
    assert_eq!(allocations(|| assert!(poll(&mut limit, 1).is_ready())), 0);
    let mut wait = || {
        let held = poll(&mut limit, 1);
        assert!(poll(&mut limit, 1).is_pending());
        drop(held);
        assert!(poll(&mut limit, 1).is_ready());
    };
    assert_eq!([(); 3].map(|()| allocations(&mut wait)), [1, 0, 0]);
}

fn tasks_and_threads_never_exceed_the_permits<P: AnyPolicy>() {
    let (limit, out) = (new::<P>(2), Arc::new(AtomicUsize::new(0)));
    everywhere(6, |_, _| {
        let (mut limit, out) = (limit.clone(), out.clone());
        async move {
            for _ in 0..200 {
                let _permit = poll_fn(|cx| limit.poll_acquire(cx)).await.unwrap();
                assert!(out.fetch_add(1, SeqCst) < 2);
                smol::future::yield_now().await;
                out.fetch_sub(1, SeqCst);
            }
        }
    });
    assert_eq!(limit.available_permits(), 2);
}

#[test]
fn a_dormant_one_owns_nothing_and_one_that_was_served_wants_nothing() {
    let mut dormant = new::<Barging>(0);
    let semaphore = dormant.clone_inner();
    assert!(poll(&mut dormant, 1).is_pending());
    semaphore.add_permits(1);
    for _ in 0..1000 {
        let mut other = Task::new(semaphore.acquire());
        assert!((0..=8).any(|_| other.poll().is_ready()));
    }
    let held = poll(&mut dormant, 1);
    let mut other = Task::queued(semaphore.acquire());
    drop(held);
    assert!(other.woken_and_ready().is_ok());
}

#[cfg(feature = "tokio")]
#[test]
fn on_a_fifo_semaphore_it_takes_its_place_when_the_budget_is_spent() {
    let mut limit: fifo::PollSemaphore = new(1);
    crate::common::with_budget_spent(|| assert!(poll(&mut limit, 1).is_pending()));
    assert!(limit.as_ref().try_acquire().is_err());
    assert!(poll(&mut limit, 1).is_ready());
}
