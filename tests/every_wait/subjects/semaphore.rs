//! The semaphores.

use std::any::Any;
use std::cell::Cell;
use std::future::poll_fn;
use std::sync::Arc;

use wakeline::PollSemaphore;
use wakeline::policy::GenericSemaphore;

use crate::common::AnyPolicy;
use crate::subject::{Count, Held, Kind, Promise, Sleeper, Subject, hold};
use crate::waiting::Waiting;

const MOST_PERMITS: u64 = 3;

pub struct Permits<P: AnyPolicy> {
    semaphore: Arc<GenericSemaphore<P>>,
    total: Count,
    out: Count,
    closed: Cell<bool>,
    kinds: &'static [Kind],
}

impl<P: AnyPolicy> Permits<P> {
    pub fn new() -> Self {
        Self {
            semaphore: Arc::new(P::semaphore(0)),
            total: Count::default(),
            out: Count::default(),
            closed: Cell::new(false),
            kinds: &[
                "acquire",
                "acquire_owned",
                "acquire_many",
                "acquire_many_owned",
            ],
        }
    }

    pub fn with_poll_semaphores(self) -> Self {
        let kinds = &["poll_acquire", "poll_acquire_many", "acquire"];
        Self { kinds, ..self }
    }

    fn polled(&'static self, n: u64) -> Waiting {
        let mut semaphore = PollSemaphore::new(self.semaphore.clone());
        let acquire = async move {
            let permits = poll_fn(|cx| semaphore.poll_acquire_many(cx, n as usize)).await;
            self.got(n, permits)
        };
        Waiting::plain(acquire).stamped(n)
    }

    fn got(&'static self, n: u64, permits: Option<impl Any>) -> Held {
        assert!(permits.is_some() || self.closed.get());
        let permits = self.out.during(n, permits?);
        assert!(self.out.get() <= self.total.get(), "a permit was doubled");
        hold(permits)
    }
}

impl<P: AnyPolicy> Subject for Permits<P> {
    fn kinds(&self) -> &'static [Kind] {
        self.kinds
    }

    fn wait(&'static self, kind: Kind) -> Option<Waiting> {
        let (semaphore, owned) = (&self.semaphore, self.semaphore.clone());
        Some(match kind {
            "acquire" => Waiting::new(semaphore.acquire(), |o| self.got(1, o.ok())).stamped(1),
            "acquire_owned" => {
                Waiting::new(owned.acquire_owned(), |o| self.got(1, o.ok())).stamped(1)
            }
            "acquire_many" => {
                Waiting::new(semaphore.acquire_many(3), |o| self.got(3, o.ok())).stamped(3)
            }
            "poll_acquire" => self.polled(1),
            "poll_acquire_many" => self.polled(2),
            _ => Waiting::new(owned.acquire_many_owned(2), |o| self.got(2, o.ok())).stamped(2),
        })
    }

    fn feed(&'static self, kind: Kind) -> Held {
        if self.total.get() < MOST_PERMITS {
            self.total.add(1);
            self.semaphore.add_permits(1);
        } else if kind == "acquire" {
            return self.got(1, Some(self.semaphore.try_acquire().ok()?));
        } else {
            self.total.take(self.semaphore.forget_permits(2) as u64);
        }
        None
    }

    fn close(&self) {
        self.closed.set(true);
        self.semaphore.close();
    }

    fn audit(&'static self, asleep: &[Sleeper]) {
        let free = self.total.get() - self.out.get();
        let in_order = self.promise() == Promise::StrictOrder;
        for sleeper in asleep.iter().take(if in_order { 1 } else { usize::MAX }) {
            assert!(sleeper.stamp > free && !self.closed.get());
        }
        let saved_up = in_order && !asleep.is_empty();
        let available = self.semaphore.available_permits() as u64;
        assert_eq!(available, if saved_up { 0 } else { free });
    }

    fn promise(&self) -> Promise {
        super::promise_of::<P>()
    }
}
