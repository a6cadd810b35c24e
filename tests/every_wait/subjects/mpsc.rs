//! The two ends of `mpsc`.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::future::poll_fn;

use wakeline::mpsc::error::SendError;
use wakeline::mpsc::{self, PollSender, Receiver, Sender, UnboundedSender};

use crate::subject::{Count, Finally, Held, Kind, Promise, Sleeper, Subject, hold};
use crate::waiting::Waiting;

/// Boxed, so that AddressSanitizer sees one that is leaked or dropped twice.
type Message = Box<u64>;

/// The senders of one channel.
pub struct Line {
    kinds: &'static [Kind],
    sender: Sender<Message>,
    receiver: RefCell<Receiver<Message>>,
    messages: Count,
    sent: RefCell<VecDeque<u64>>,
    reserved: Count,
}

impl Line {
    pub fn new(capacity: usize) -> Self {
        let (sender, receiver) = mpsc::channel(capacity);
        Self {
            kinds: &[
                "send",
                "reserve",
                "reserve_many",
                "reserve_owned",
                #[cfg(feature = "timer")]
                "send_timeout",
            ],
            sender,
            receiver: receiver.into(),
            messages: Count::default(),
            sent: RefCell::default(),
            reserved: Count::default(),
        }
    }

    pub fn with_poll_senders(self) -> Self {
        let kinds = &["poll_reserve", "send", "reserve_many"];
        Self { kinds, ..self }
    }

    fn slots(&self, kind: Kind) -> usize {
        match kind {
            "reserve_many" => self.sender.max_capacity().min(2),
            _ => 1,
        }
    }

    /// Judges a send, given its message if that came back, and whether it had expired.
    fn ended(&self, message: u64, back: Option<Message>, expired: bool) -> Held {
        match back {
            Some(back) => assert!(*back == message && (expired || self.sender.is_closed())),
            None => self.sent.borrow_mut().push_back(message),
        }
        None
    }

    /// Holds slots, which at their release are either freed or used for one message.
    fn got<P: 'static>(&'static self, kind: Kind, permit: Option<P>, send: fn(P, Message)) -> Held {
        assert_eq!(permit.is_none(), self.sender.is_closed());
        let (slots, mut permit) = (self.slots(kind) as u64, Some(permit?));
        let message = self.messages.add(1);
        self.reserved.add(slots);
        hold(Finally(move || {
            self.reserved.take(slots);
            if let Some(permit) = permit.take().filter(|_| message & 1 == 0) {
                self.sent.borrow_mut().push_back(message);
                send(permit, message.into());
            }
        }))
    }

    async fn poll_reserve(&'static self) -> Held {
        let mut sender = PollSender::new(self.sender.clone());
        let reserved = poll_fn(|cx| sender.poll_reserve(cx)).await;
        let send = |mut sender: PollSender<_>, message| sender.send_item(message).unwrap();
        self.got("poll_reserve", reserved.ok().map(|()| sender), send)
    }
}

impl Subject for Line {
    fn kinds(&self) -> &'static [Kind] {
        self.kinds
    }

    fn wait(&'static self, kind: Kind) -> Option<Waiting> {
        let (sender, message) = (&self.sender, self.messages.add(1));
        Some(match kind {
            "send" => Waiting::judged(sender.send(message.into()), move |outcome| match outcome {
                Ok(sent) => self.ended(message, sent.err().map(|SendError(back)| back), false),
                Err(back) => self.ended(message, Some(back), true),
            }),
            #[cfg(feature = "timer")]
            "send_timeout" => Waiting::judged(
                sender.send_timeout(message.into(), std::time::Duration::MAX),
                move |outcome| match outcome {
                    Ok(sent) => self.ended(message, sent.err().map(|e| e.into_inner()), false),
                    Err(back) => self.ended(message, Some(back), true),
                },
            ),
            "reserve" => Waiting::new(sender.reserve(), move |permit| {
                self.got(kind, permit.ok(), mpsc::Permit::send)
            }),
            "reserve_many" => Waiting::new(sender.reserve_many(self.slots(kind)), move |all| {
                self.got(kind, all.ok(), |mut all, m| all.next().unwrap().send(m))
            }),
            "reserve_owned" => Waiting::new(sender.clone().reserve_owned(), move |permit| {
                self.got(kind, permit.ok(), |permit, m| drop(permit.send(m)))
            }),
            _ => Waiting::plain(self.poll_reserve()),
        })
    }

    fn block(&'static self, _kind: Kind) -> Held {
        while let Ok(permit) = self.sender.try_reserve() {
            let message = self.messages.add(1);
            self.sent.borrow_mut().push_back(message);
            permit.send(message.into());
        }
        None
    }

    fn feed(&'static self, _kind: Kind) -> Held {
        let received = self.receiver.borrow_mut().try_recv().ok();
        assert_eq!(received.map(|m| *m), self.sent.borrow_mut().pop_front());
        None
    }

    fn close(&self) {
        self.receiver.borrow_mut().close();
    }

    fn audit(&'static self, asleep: &[Sleeper]) {
        let queued = self.sent.borrow().len();
        assert_eq!(self.receiver.borrow().len(), queued);
        // A message that was put back after a waker's panic may be one too many.
        let (used, capacity) = (
            queued + self.reserved.get() as usize,
            self.sender.max_capacity(),
        );
        assert!(used <= capacity + 1);
        let free = capacity.saturating_sub(used);
        match asleep.first() {
            Some(first) => assert!(free < self.slots(first.kind) && !self.sender.is_closed()),
            None => assert_eq!(self.sender.capacity(), free),
        }
    }

    fn promise(&self) -> Promise {
        Promise::StrictOrder
    }
}

/// A receiver has one wait at a time, so each wait here gets a channel of its own.
#[derive(Default)]
pub struct Inboxes {
    /// The other ends of the waits that have not been fed, each with its number.
    partners: RefCell<VecDeque<(u64, Partner)>>,
    made: Count,
    is_closed: Cell<bool>,
}

enum Partner {
    /// It sends its number.
    Sender(UnboundedSender<Message>),
    /// It is dropped.
    Receiver(mpsc::UnboundedReceiver<Message>),
}

impl Inboxes {
    fn keep(&self, number: u64, partner: Partner) {
        let mut partners = self.partners.borrow_mut();
        let is_abandoned = |(_, partner): &(u64, Partner)| match partner {
            Partner::Sender(sender) => sender.is_closed(),
            Partner::Receiver(receiver) => receiver.is_closed(),
        };
        while partners.back().is_some_and(is_abandoned) {
            partners.pop_back();
        }
        partners.extend((!self.is_closed.get()).then_some((number, partner)));
    }

    fn is_unfed(&self, number: u64) -> bool {
        self.partners.borrow().iter().any(|(n, _)| *n == number)
    }

    fn received(&self, number: u64, message: Option<Message>) -> Held {
        assert!(message.map_or(self.is_closed.get(), |message| *message == number));
        None
    }
}

impl Subject for Inboxes {
    fn kinds(&self) -> &'static [Kind] {
        &["recv", "recv_many", "closed"]
    }

    fn wait(&'static self, kind: Kind) -> Option<Waiting> {
        let (number, (sender, receiver)) = (self.made.add(1), mpsc::unbounded_channel());
        if kind == "closed" {
            self.keep(number, Partner::Receiver(receiver));
            let waiting = Waiting::borrowing(sender, |sender| {
                Waiting::new(sender.closed(), move |()| {
                    assert!(!self.is_unfed(number));
                    None
                })
            });
            return Some(waiting.stamped(number));
        }
        self.keep(number, Partner::Sender(sender));
        let waiting = Waiting::borrowing((receiver, Vec::new()), |(receiver, buffer)| {
            if kind == "recv" {
                return Waiting::new(receiver.recv(), move |m| self.received(number, m));
            }
            let buffer = std::ptr::from_mut(buffer);
            // SAFETY: the wait has ended, and no longer uses its borrow, when the judge runs.
            let lend = move || unsafe { &mut *buffer };
            Waiting::judged(receiver.recv_many(lend(), 2), move |count| {
                assert_eq!(count.unwrap_or(0), lend().len());
                count.ok().and_then(|_| self.received(number, lend().pop()))
            })
        });
        Some(waiting.stamped(number))
    }

    fn feed(&'static self, _kind: Kind) -> Held {
        loop {
            let (number, partner) = self.partners.borrow_mut().pop_front()?;
            let is_awaited = match partner {
                Partner::Sender(sender) => sender.send(number.into()).is_ok(),
                Partner::Receiver(receiver) => !receiver.is_closed(),
            };
            if is_awaited {
                return None;
            }
        }
    }

    fn close(&self) {
        self.is_closed.set(true);
        drop(self.partners.take());
    }

    fn is_signal(&self, kind: Kind) -> bool {
        kind == "closed"
    }

    fn audit(&'static self, asleep: &[Sleeper]) {
        assert!(asleep.iter().all(|sleeper| self.is_unfed(sleeper.stamp)));
    }
}
