//! A select of a permit and a rendezvous `send`.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::future::pending;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use wakeline::Semaphore;
use wakeline::channel::{Receiver, Sender, bounded};
use wakeline::select::{one_of, stop};

use crate::subject::{Count, Held, Kind, Sleeper, Subject};
use crate::waiting::Waiting;

pub struct Selects {
    semaphore: Semaphore,
    channel: (Sender<Box<u64>>, Receiver<Box<u64>>),
    permits: Count,
    messages: Count,
    feeds: Count,
    received: RefCell<BTreeSet<u64>>,
}

impl Selects {
    pub fn new() -> Self {
        let (permits, messages, feeds, received) = Default::default();
        Self {
            semaphore: Semaphore::new(0),
            channel: bounded(0),
            permits,
            messages,
            feeds,
            received,
        }
    }

    /// If the sender's waker panics, the message has been sent, and is left in the channel.
    fn receive(&self) {
        let note = |message: Box<u64>| assert!(self.received.borrow_mut().insert(*message));
        match catch_unwind(AssertUnwindSafe(|| self.channel.1.try_recv())) {
            Ok(message) => message.into_iter().for_each(note),
            Err(panic) => {
                note(self.channel.1.try_recv().expect("the message was put back"));
                resume_unwind(panic);
            }
        }
    }
}

impl Subject for Selects {
    fn kinds(&self) -> &'static [Kind] {
        &[
            "select",
            #[cfg(feature = "timer")]
            "select_with_after",
        ]
    }

    fn wait(&'static self, kind: Kind) -> Option<Waiting> {
        let message = self.messages.add(1);
        #[cfg(feature = "timer")]
        let never = || wakeline::select::after(std::time::Duration::from_secs(86_400));
        #[cfg(not(feature = "timer"))]
        let never = || stop(pending::<()>());
        let arms = (
            self.semaphore.acquire(),
            self.channel.0.send(message.into()),
            stop(pending::<()>()),
            (kind == "select_with_after").then(never),
        );
        Some(Waiting::no_arm(one_of(arms), move |outcome| {
            let has_completed = outcome.is_ok();
            let (permit, sent, ..) = outcome.unwrap_or_else(|unspent| unspent);
            assert_eq!(
                usize::from(permit.is_ok()) + usize::from(sent.is_ok()),
                usize::from(has_completed)
            );
            match sent {
                Ok(Ok(())) => {}
                Ok(Err(closed)) => assert_eq!(*closed.0, message),
                Err(back) => {
                    assert!(
                        *back.into_inner() == message && !self.received.borrow().contains(&message)
                    );
                }
            }
            if let Ok(Ok(permit)) = permit {
                self.permits.take(1);
                permit.forget();
            }
            None
        }))
    }

    fn feed(&'static self, _: Kind) -> Held {
        if self.feeds.add(1) % 2 == 0 {
            self.permits.add(1);
            self.semaphore.add_permits(1);
        } else {
            self.receive();
        }
        None
    }

    fn close(&self) {
        self.channel.0.close();
    }

    fn audit(&'static self, asleep: &[Sleeper]) {
        assert_eq!(
            self.semaphore.available_permits() as u64,
            self.permits.get()
        );
        assert!(asleep.is_empty() || self.permits.get() == 0 && !self.channel.0.is_closed());
    }
}
