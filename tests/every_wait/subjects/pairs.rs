//! Waits that are alone on their end of a channel. Each gets a channel of its own.

use std::cell::RefCell;
use std::collections::BTreeMap;

use wakeline::{broadcast, oneshot, watch};

use crate::subject::{Count, Finally, Held, IS_STOPPED, Kind, Sleeper, Subject};
use crate::waiting::Waiting;

/// The other end of a channel: calling it, like dropping it, completes the wait.
type OtherEnd = Box<dyn FnOnce()>;

#[derive(Default)]
pub struct Pairs {
    pairs: Count,
    open: RefCell<BTreeMap<u64, OtherEnd>>,
    /// The pairs before this one may have been closed.
    closed_up_to: Count,
}

impl Pairs {
    /// Keeps the other end until it is fed, or the result is dropped.
    fn pair(&'static self, id: u64, other: impl FnOnce() + 'static) -> impl Drop {
        self.open.borrow_mut().insert(id, Box::new(other));
        Finally(move || {
            let _other = self.open.borrow_mut().remove(&id);
        })
    }

    fn ended(&self, id: u64, completed: bool) -> Held {
        assert!(completed != self.open.borrow().contains_key(&id) || IS_STOPPED.get());
        None
    }

    fn received<E, U>(&self, id: u64, outcome: Result<Result<Box<u64>, E>, U>) -> Held {
        match &outcome {
            Ok(Ok(value)) => assert_eq!(**value, id),
            Ok(Err(_)) => assert!(id < self.closed_up_to.get(), "the value was lost"),
            Err(_) => {}
        }
        self.ended(id, outcome.is_ok())
    }

    fn first_open(&self) -> Option<OtherEnd> {
        Some(self.open.borrow_mut().pop_first()?.1)
    }
}

impl Subject for Pairs {
    fn kinds(&self) -> &'static [Kind] {
        &[
            "oneshot",
            "oneshot_recv",
            "oneshot_closed",
            "watch_closed",
            "broadcast_closed",
        ]
    }

    fn wait(&'static self, kind: Kind) -> Option<Waiting> {
        let id = self.pairs.add(1);
        let closed = move |outcome: Result<(), ()>| self.ended(id, outcome.is_ok());
        let oneshot = || {
            let (sender, receiver) = oneshot::channel();
            (
                receiver,
                self.pair(id, move || _ = sender.send(Box::new(id))),
            )
        };
        let waiting = match kind {
            "oneshot" => {
                let (receiver, pair) = oneshot();
                Waiting::borrowing(pair, |_| {
                    Waiting::judged(receiver, move |o| self.received(id, o))
                })
            }
            "oneshot_recv" => Waiting::borrowing(oneshot(), |(receiver, _)| {
                Waiting::judged(receiver.recv(), move |o| self.received(id, o))
            }),
            "watch_closed" => {
                let (sender, receiver) = watch::channel(());
                let ends = (sender, self.pair(id, move || drop(receiver)));
                Waiting::borrowing(ends, |(sender, _)| Waiting::judged(sender.closed(), closed))
            }
            "broadcast_closed" => {
                let (sender, receiver) = broadcast::channel::<()>(1);
                let ends = (sender, self.pair(id, move || drop(receiver)));
                Waiting::borrowing(ends, |(sender, _)| Waiting::judged(sender.closed(), closed))
            }
            _ => {
                let (sender, mut receiver) = oneshot::channel::<()>();
                let ends = (sender, self.pair(id, move || receiver.close()));
                Waiting::borrowing(ends, |(sender, _)| Waiting::judged(sender.closed(), closed))
            }
        };
        Some(waiting.stamped(id))
    }

    fn feed(&'static self, _: Kind) -> Held {
        self.first_open()?();
        None
    }

    fn close(&self) {
        (self.closed_up_to).add(self.pairs.get() - self.closed_up_to.get());
        let count = self.open.borrow().len();
        for _ in 0..count {
            drop(self.first_open());
        }
    }

    fn is_signal(&self, kind: Kind) -> bool {
        matches!(kind, "watch_closed" | "broadcast_closed")
    }

    fn audit(&'static self, asleep: &[Sleeper]) {
        let open = self.open.borrow();
        assert!(
            asleep
                .iter()
                .all(|sleeper| open.contains_key(&sleeper.stamp))
        );
    }
}
