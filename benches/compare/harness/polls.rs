//! Counts how often tasks are polled and woken.

use std::future::poll_fn;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::task::{Context, Wake, Waker};

use crossbeam_utils::CachePadded;

use super::Task;

/// The counts of one task.
#[derive(Default)]
pub(super) struct Counts {
    pub polls: AtomicU64,
    pub wakes: AtomicU64,
}

struct CountingWaker {
    inner: Waker,
    counts: Arc<CachePadded<Counts>>,
}

impl Wake for CountingWaker {
    fn wake(self: Arc<Self>) {
        self.wake_by_ref();
    }

    fn wake_by_ref(self: &Arc<Self>) {
        self.counts.wakes.fetch_add(1, Relaxed);
        self.inner.wake_by_ref();
    }
}

pub(super) fn counted(mut task: Task) -> (Task, Arc<CachePadded<Counts>>) {
    let counts = Arc::<CachePadded<Counts>>::default();
    let result = counts.clone();
    // A spawned task keeps one waker for life, so one wrapper does, and `will_wake` still holds.
    let mut waker = None;
    let task = poll_fn(move |cx| {
        counts.polls.fetch_add(1, Relaxed);
        let waker = waker.get_or_insert_with(|| {
            let (inner, counts) = (cx.waker().clone(), counts.clone());
            Waker::from(Arc::new(CountingWaker { inner, counts }))
        });
        task.as_mut().poll(&mut Context::from_waker(waker))
    });
    (Box::pin(task), result)
}
