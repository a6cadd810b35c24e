//! The channels on which every receiver sees the same: watch and broadcast. Each receive has a
//! receiver of its own, and is stamped with the number of sends at which it can complete.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;

use futures::StreamExt;
use wakeline::broadcast::error::{BroadcastStreamRecvError, RecvError, TryRecvError};
use wakeline::{broadcast, watch};

use crate::subject::{Count, Held, IS_STOPPED, Kind, Sleeper, Subject, any_of};
use crate::waiting::Waiting;

const CAPACITY: usize = 2;

pub struct Watch {
    sender: RefCell<Option<watch::Sender<u64>>>,
    sends: Count,
    kinds: &'static [Kind],
}

impl Watch {
    pub fn new() -> Self {
        let sender = Some(watch::Sender::new(0)).into();
        Self {
            sender,
            sends: Count::default(),
            kinds: &["changed", "wait_for"],
        }
    }

    pub fn with_streams(self) -> Self {
        let kinds = &["next", "changed"];
        Self { kinds, ..self }
    }

    async fn next(&self, receiver: watch::Receiver<u64>, needed: u64) -> Held {
        let next = watch::WatchStream::from_changes(receiver).next().await;
        assert_eq!(next, Some(self.sends.get()).filter(|&n| n >= needed));
        assert!(next.is_some() || self.is_closed());
        None
    }

    fn is_closed(&self) -> bool {
        self.sender.borrow().is_none()
    }

    fn ended<E>(&self, needed: u64, outcome: Result<Result<(), E>, ()>) -> Held {
        if IS_STOPPED.get() {
            return None;
        }
        let due = self.sends.get() >= needed;
        assert_eq!(outcome.is_ok(), due || self.is_closed());
        assert_eq!(matches!(outcome, Ok(Ok(()))), due);
        None
    }
}

impl Subject for Watch {
    fn kinds(&self) -> &'static [Kind] {
        self.kinds
    }

    fn wait(&'static self, kind: Kind) -> Option<Waiting> {
        let receiver = self.sender.borrow().as_ref()?.subscribe();
        let needed = self.sends.get() + if kind == "wait_for" { 2 } else { 1 };
        if kind == "next" {
            return Some(Waiting::plain(self.next(receiver, needed)).stamped(needed));
        }
        let waiting = Waiting::borrowing(receiver, |receiver| match kind {
            "changed" => Waiting::judged(receiver.changed(), move |o| self.ended(needed, o)),
            _ => Waiting::judged(receiver.wait_for(move |&n| n >= needed), move |outcome| {
                let is_latest = |value: watch::Ref<'_, u64>| assert_eq!(*value, self.sends.get());
                self.ended(needed, outcome.map(|value| value.map(is_latest)))
            }),
        });
        Some(waiting.stamped(needed))
    }

    fn feed(&'static self, _: Kind) -> Held {
        let sender = self.sender.borrow().clone()?;
        sender.send_replace(self.sends.add(1) + 1);
        None
    }

    fn close(&self) {
        self.sender.take();
    }

    fn audit(&'static self, asleep: &[Sleeper]) {
        for sleeper in asleep {
            assert!(self.sends.get() < sleeper.stamp && !self.is_closed());
        }
    }
}

/// Boxed, so that AddressSanitizer sees one that is leaked or dropped twice.
type Message = Box<usize>;

/// A receiver that checks at its drop that a wait which did not complete took nothing.
struct Subscriber {
    receiver: broadcast::Receiver<Message>,
    next: Rc<Cell<Option<usize>>>,
    log: &'static Log,
}

impl Drop for Subscriber {
    fn drop(&mut self) {
        let Some(next) = self.next.get().filter(|_| !std::thread::panicking()) else {
            return;
        };
        match self.receiver.try_recv() {
            Ok(message) => self.log.check(next, Ok(message)),
            Err(TryRecvError::Lagged(n)) => self.log.check(next, Err(RecvError::Lagged(n))),
            Err(_) => assert_eq!(next, self.log.len()),
        }
    }
}

/// The messages that were sent, in order.
#[derive(Default)]
struct Log {
    sent: RefCell<Vec<usize>>,
    closed: Cell<bool>,
}

impl Log {
    fn len(&self) -> usize {
        self.sent.borrow().len()
    }

    fn check(&self, next: usize, received: Result<Message, RecvError>) {
        match received {
            Ok(message) => assert_eq!(*message, self.sent.borrow()[next]),
            Err(RecvError::Lagged(n)) => assert_eq!(next + n as usize + CAPACITY, self.len()),
            Err(RecvError::Closed) => assert!(next == self.len() && self.closed.get()),
        }
    }

    fn recv(&'static self, receiver: broadcast::Receiver<Message>) -> Waiting {
        let next = Rc::new(Cell::new(Some(self.len())));
        let subscriber = Subscriber {
            receiver,
            next: next.clone(),
            log: self,
        };
        let waiting = Waiting::borrowing(subscriber, |subscriber| {
            Waiting::new(subscriber.receiver.recv(), move |received| {
                self.check(next.take().unwrap(), received);
                None
            })
        });
        waiting.stamped(self.len() as u64 + 1)
    }

    fn next(&'static self, receiver: broadcast::Receiver<Message>) -> Waiting {
        let (next, mut stream) = (self.len(), broadcast::BroadcastStream::new(receiver));
        let waiting = Waiting::plain(async move {
            let received = match stream.next().await {
                Some(Ok(message)) => Ok(message),
                Some(Err(BroadcastStreamRecvError::Lagged(n))) => Err(RecvError::Lagged(n)),
                None => Err(RecvError::Closed),
            };
            self.check(next, received);
            None
        });
        waiting.stamped(next as u64 + 1)
    }

    fn audit(&self, asleep: &[Sleeper]) {
        for sleeper in asleep.iter().filter(|sleeper| sleeper.kind != "send") {
            assert!((self.len() as u64) < sleeper.stamp && !self.closed.get());
        }
    }
}

pub struct Evicting {
    sender: RefCell<Option<broadcast::Sender<Message>>>,
    log: Log,
    kinds: &'static [Kind],
}

impl Evicting {
    pub fn new() -> Self {
        let sender = Some(broadcast::Sender::new(CAPACITY)).into();
        Self {
            sender,
            log: Log::default(),
            kinds: &["recv"],
        }
    }

    pub fn with_streams(self) -> Self {
        let kinds = &["next", "recv"];
        Self { kinds, ..self }
    }
}

impl Subject for Evicting {
    fn kinds(&self) -> &'static [Kind] {
        self.kinds
    }

    fn wait(&'static self, kind: Kind) -> Option<Waiting> {
        let receiver = self.sender.borrow().as_ref()?.subscribe();
        Some(match kind {
            "next" => self.log.next(receiver),
            _ => self.log.recv(receiver),
        })
    }

    fn feed(&'static self, _: Kind) -> Held {
        let (sender, message) = (self.sender.borrow().clone()?, self.log.len());
        self.log.sent.borrow_mut().push(message);
        let anyone = sender.receiver_count() > 0;
        assert_eq!(sender.send(message.into()).is_ok(), anyone);
        None
    }

    fn close(&self) {
        self.log.closed.set(true);
        self.sender.take();
    }

    fn audit(&'static self, asleep: &[Sleeper]) {
        self.log.audit(asleep);
    }
}

pub struct Lossless {
    sender: broadcast::LosslessSender<Message>,
    /// It holds the senders back until it is fed, or dropped by the close.
    slow: RefCell<Option<broadcast::Receiver<Message>>>,
    read_by_slow: Count,
    messages: Count,
    log: Log,
}

impl Lossless {
    pub fn new() -> Self {
        let (sender, slow) = broadcast::lossless(CAPACITY);
        let (read_by_slow, messages, log) = Default::default();
        Self {
            sender,
            slow: Some(slow).into(),
            read_by_slow,
            messages,
            log,
        }
    }

    fn try_send(&self) -> bool {
        let message = self.messages.add(1) as usize;
        self.log.sent.borrow_mut().push(message);
        self.sender.try_send(message.into()).is_ok() || self.log.sent.borrow_mut().pop().is_none()
    }
}

impl Subject for Lossless {
    fn kinds(&self) -> &'static [Kind] {
        &["send", "recv"]
    }

    fn wait(&'static self, kind: Kind) -> Option<Waiting> {
        if kind == "recv" {
            return Some(self.log.recv(self.sender.subscribe()));
        }
        let message = self.messages.add(1) as usize;
        Some(
            Waiting::judged(self.sender.send(message.into()), move |outcome| {
                match outcome {
                    Ok(Ok(_)) => self.log.sent.borrow_mut().push(message),
                    Ok(Err(error)) => assert!(*error.0 == message && self.slow.borrow().is_none()),
                    Err(back) => assert_eq!(*back, message),
                }
                None
            })
            .if_unwound(move || self.log.sent.borrow_mut().push(message)),
        )
    }

    fn block(&'static self, kind: Kind) -> Held {
        while kind == "send" && self.try_send() {}
        None
    }

    fn feed(&'static self, kind: Kind) -> Held {
        if kind == "send" || !self.try_send() {
            let next = self.read_by_slow.get() as usize;
            let mut slow = self.slow.borrow_mut();
            let slow = slow.as_mut().filter(|_| next < self.log.len())?;
            self.read_by_slow.add(1);
            let mut receive = || self.log.check(next, Ok(slow.try_recv().unwrap()));
            // If a sender's waker panics, the message stays with the receiver.
            if let Err(panic) = catch_unwind(AssertUnwindSafe(&mut receive)) {
                receive();
                resume_unwind(panic);
            }
        }
        None
    }

    fn close(&self) {
        self.slow.take();
    }

    fn audit(&'static self, asleep: &[Sleeper]) {
        self.log.audit(asleep);
        let read = self.read_by_slow.get() as usize;
        let backlog = self
            .slow
            .borrow()
            .as_ref()
            .map_or(0, |_| self.log.len() - read);
        assert!(self.sender.len() == backlog && backlog <= CAPACITY);
        assert!(backlog == CAPACITY || !any_of(asleep, "send"));
    }
}
