//! Simulated time, for tasks that are polled by hand.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::future::poll_fn;
use std::task::{Poll, Waker};

use super::Task;

/// A clock that jumps to the next deadline whenever every task waits.
#[derive(Debug, Default)]
pub struct Clock {
    now: Cell<u64>,
    alarms: RefCell<BTreeMap<u64, Vec<Waker>>>,
}

impl Clock {
    /// Completes `ticks` after this call.
    pub fn sleep(&self, ticks: u64) -> impl Future<Output = ()> {
        let deadline = self.now.get() + ticks;
        poll_fn(move |cx| {
            if self.now.get() >= deadline {
                return Poll::Ready(());
            }
            let mut alarms = self.alarms.borrow_mut();
            alarms.entry(deadline).or_default().push(cx.waker().clone());
            Poll::Pending
        })
    }

    /// Runs each future as a task of its own, and returns their outputs in order.
    pub fn run<F: Future>(&self, futures: impl IntoIterator<Item = F>) -> Vec<F::Output> {
        let outputs = &RefCell::new(BTreeMap::new());
        let task = |(index, future): (usize, F)| {
            Task::new(async move {
                let output = future.await;
                outputs.borrow_mut().insert(index, output);
            })
        };
        let mut tasks = Vec::from_iter(futures.into_iter().enumerate().map(task));
        tasks.retain_mut(|task| task.poll().is_pending());
        run_woken(&mut tasks);
        while !tasks.is_empty() {
            let (deadline, wakers) = self.alarms.borrow_mut().pop_first().expect("a task hangs");
            self.now.set(deadline);
            wakers.into_iter().for_each(Waker::wake);
            run_woken(&mut tasks);
        }
        outputs.take().into_values().collect()
    }
}

/// Polls the woken tasks in order, until none is woken. Those that complete are dropped.
pub fn run_woken<F: Future>(tasks: &mut Vec<Task<F>>) {
    for _ in 0..1000 {
        tasks.retain_mut(|task| !task.is_woken() || task.poll().is_pending());
        if !tasks.iter().any(Task::is_woken) {
            return;
        }
    }
    panic!("the tasks wake each other for ever");
}
