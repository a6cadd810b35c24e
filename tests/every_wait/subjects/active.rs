//! An active object, which runs only when it is fed.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::pin::Pin;
use std::sync::{Arc, Mutex};

use wakeline::active::{GivenUp, Handle, object};

use crate::common::Task;
use crate::subject::{Count, Held, Kind, Sleeper, Subject};
use crate::waiting::Waiting;

/// The state of the object: the requests that have run.
type Log = Arc<Mutex<BTreeSet<u64>>>;
type Running = Task<Pin<Box<dyn Future<Output = Log>>>>;

pub struct Requests {
    /// `None` once it has ended, and while it is polled.
    object: RefCell<Option<Running>>,
    handle: Handle<Log>,
    log: Log,
    requests: Count,
    /// The sends that have completed.
    accepted: RefCell<BTreeSet<u64>>,
}

impl Requests {
    pub fn new() -> Self {
        let log = Log::default();
        let (handle, object) = object(log.clone(), 1);
        let object: Running = Task::queued(Box::pin(object));
        let (requests, accepted) = Default::default();
        Self {
            object: Some(object).into(),
            handle,
            log,
            requests,
            accepted,
        }
    }

    fn has_run(&self, id: u64) -> bool {
        self.log.lock().unwrap().contains(&id)
    }

    fn is_idle(&self) -> bool {
        self.object
            .borrow()
            .as_ref()
            .is_some_and(|object| !object.is_woken())
    }
}

impl Subject for Requests {
    fn can_be_committed(&self, kind: Kind) -> bool {
        kind == "call"
    }

    fn kinds(&self) -> &'static [Kind] {
        &["call", "send"]
    }

    fn wait(&'static self, kind: Kind) -> Option<Waiting> {
        let id = self.requests.add(1);
        let request = move |log: &mut Log| assert!(log.lock().unwrap().insert(id), "it ran twice");
        if kind == "send" {
            return Some(Waiting::judged(self.handle.send(request), move |outcome| {
                match outcome {
                    Ok(Ok(())) => _ = self.accepted.borrow_mut().insert(id),
                    Ok(Err(_)) => assert!(!self.has_run(id) && self.handle.is_stopped()),
                    Err(_) => assert!(!self.has_run(id)),
                }
                None
            }));
        }
        let call = self.handle.call(move |log: &mut Log| {
            request(log);
            id
        });
        let waiting = Waiting::no_arm(call, move |outcome| {
            match outcome {
                Ok(Ok(reply)) => assert!(reply == id && self.has_run(id)),
                Ok(Err(_)) => assert!(self.handle.is_stopped()),
                Err(left) => assert_eq!(matches!(left, GivenUp::Started(_)), self.has_run(id)),
            }
            None
        });
        Some(waiting.stamped(id))
    }

    fn block(&'static self, kind: Kind) -> Held {
        while kind == "send" && !self.wait(kind)?.cancel().expired {}
        None
    }

    fn feed(&'static self, _: Kind) -> Held {
        let mut object = self.object.take()?;
        if object.poll().is_pending() {
            self.object.replace(Some(object));
        }
        None
    }

    fn close(&self) {
        self.handle.stop();
    }

    fn audit(&'static self, asleep: &[Sleeper]) {
        let unrun = self.accepted.borrow().iter().any(|&id| !self.has_run(id));
        assert!(!(unrun && self.is_idle()), "the object sleeps on a request");
        assert!(asleep.is_empty() || self.object.borrow().is_some() && !self.is_idle());
        for sleeper in asleep {
            match sleeper.kind {
                "send" => assert!(unrun && !self.handle.is_stopped()),
                _ => assert!(!self.has_run(sleeper.stamp)),
            }
        }
    }
}
