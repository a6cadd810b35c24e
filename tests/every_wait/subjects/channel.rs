//! The channel of any capacity, with its streams and sinks, and `select`.

use std::cell::RefCell;
use std::collections::{BTreeSet, VecDeque};
use std::future::poll_fn;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::task::Poll;

use futures::{SinkExt, StreamExt};
use wakeline::channel::{Receiver, Recv, SendError, Sender, bounded, select, unbounded};

use crate::common::Task;
use crate::subject::{Count, Finally, Held, Kind, Promise, Sleeper, Subject, any_of, hold};
use crate::waiting::Waiting;

/// Boxed, so that AddressSanitizer sees one that is leaked or dropped twice.
type Message = Box<u64>;

pub struct Channel {
    kinds: &'static [Kind],
    listeners: RefCell<Vec<Task<Recv<'static, Message>>>>,
    sender: Sender<Message>,
    receiver: Receiver<Message>,
    /// The other arm of a select, on which nothing comes.
    silent: (Sender<Message>, Receiver<Message>),
    messages: Count,
    /// In sends that have not ended.
    offered: RefCell<BTreeSet<u64>>,
    sent: RefCell<VecDeque<u64>>,
    reserved: Count,
    calls_to_close: Count,
}

impl Channel {
    pub fn new(capacity: Option<usize>) -> Self {
        let (sender, receiver) = capacity.map_or_else(unbounded, bounded);
        let (messages, offered, sent, reserved) = Default::default();
        let kinds = &[
            "recv",
            "recv_many",
            "recv_by_select",
            "closed",
            "send",
            "reserve",
            "reserve_owned",
        ];
        Self {
            // An unbounded channel's senders cannot be made to wait.
            kinds: &kinds[..if capacity.is_some() { 7 } else { 4 }],
            listeners: RefCell::default(),
            sender,
            receiver,
            silent: bounded(1),
            messages,
            offered,
            sent,
            reserved,
            calls_to_close: Count::default(),
        }
    }

    /// Mixes streams and sinks with the waits whose wake-ups they could swallow.
    pub fn with_streams(self) -> Self {
        let kinds = &[
            "recv_by_stream",
            "reserve_by_sink",
            "recv",
            "send",
            "reserve",
        ];
        Self { kinds, ..self }
    }

    fn is_rendezvous(&self) -> bool {
        self.sender.capacity() == Some(0)
    }

    fn is_over(&self) -> bool {
        self.sender.is_closed() && self.sent.borrow().is_empty() && self.reserved.get() == 0
    }

    /// Sends by a call that cannot wait.
    fn send_by(&self, send: impl FnOnce(Message) -> bool) -> bool {
        let message = self.messages.add(1);
        self.sent.borrow_mut().push_back(message);
        send(message.into()) || self.sent.borrow_mut().pop_back().is_none()
    }

    fn try_send(&self) -> bool {
        self.send_by(|message| self.sender.try_send(message).is_ok())
    }

    /// If a sender's waker panics, the message stays in the channel. An offer has then been sent.
    fn try_recv(&self) -> Option<Message> {
        let outcome = catch_unwind(AssertUnwindSafe(|| self.receiver.try_recv().ok()));
        outcome.unwrap_or_else(|panic| {
            let mut sent = self.sent.borrow_mut();
            if sent.is_empty() {
                sent.extend(self.offered.borrow_mut().pop_first());
            }
            resume_unwind(panic)
        })
    }

    fn received(&self, messages: impl IntoIterator<Item = Message>) -> Held {
        let mut count = 0;
        for message in messages {
            if !(self.is_rendezvous() && self.offered.borrow_mut().remove(&message)) {
                assert_eq!(self.sent.borrow_mut().pop_front(), Some(*message));
            }
            count += 1;
        }
        assert!(count > 0 || self.is_over(), "the channel ended early");
        None
    }

    fn send(&'static self) -> Waiting {
        let message = self.messages.add(1);
        self.offered.borrow_mut().insert(message);
        let withdraw = Finally(move || _ = self.offered.borrow_mut().remove(&message));
        Waiting::judged(self.sender.send(message.into()), move |outcome| {
            let _owned = &withdraw;
            let taken = !self.offered.borrow().contains(&message);
            match outcome {
                Ok(Ok(())) if self.is_rendezvous() => assert!(taken),
                Ok(Ok(())) => self.sent.borrow_mut().push_back(message),
                Ok(Err(SendError(back))) => {
                    assert!(*back == message && !taken && self.sender.is_closed());
                }
                Err(back) => assert!(*back == message && !taken),
            }
            None
        })
        .if_unwound(move || self.sent.borrow_mut().push_back(message))
    }

    async fn stream(&self) -> Held {
        self.received(self.receiver.clone().next().await)
    }

    async fn sink(&self) -> Held {
        let mut sink = self.sender.clone().into_sink();
        poll_fn(|cx| sink.poll_ready_unpin(cx)).await.unwrap();
        let is_open = !self.sender.is_closed();
        assert_eq!(
            self.send_by(|message| sink.start_send_unpin(message).is_ok()),
            is_open
        );
        None
    }

    fn listen(&self, mut listener: Task<Recv<'static, Message>>) -> Held {
        match listener.poll() {
            Poll::Ready(message) => _ = self.received(message),
            Poll::Pending => self.listeners.borrow_mut().push(listener),
        }
        None
    }

    /// Holds a permit, which at its release either sends or is dropped.
    fn got_permit<P: 'static>(
        &'static self,
        permit: Option<P>,
        send: fn(P, Message) -> bool,
    ) -> Held {
        assert!(permit.is_some() || self.sender.is_closed());
        let mut permit = Some(permit?);
        let uses = self.messages.add(1) & 1 == 0;
        self.reserved.add(1);
        hold(Finally(move || {
            self.reserved.take(1);
            if let Some(permit) = permit.take().filter(|_| uses) {
                assert!(self.send_by(|message| send(permit, message)));
            }
        }))
    }
}

fn needs_room(kind: Kind) -> bool {
    kind == "send" || kind.starts_with("reserve")
}

impl Subject for Channel {
    fn can_be_committed(&self, kind: Kind) -> bool {
        kind == "send" && self.is_rendezvous()
    }

    fn kinds(&self) -> &'static [Kind] {
        self.kinds
    }

    fn wait(&'static self, kind: Kind) -> Option<Waiting> {
        let receiver = &self.receiver;
        Some(match kind {
            "recv" => Waiting::new(receiver.recv(), |message| self.received(message)),
            "recv_many" => Waiting::borrowing(Vec::new(), |buffer| {
                let buffer = std::ptr::from_mut(buffer);
                // SAFETY: the wait has ended, and no longer uses its borrow, when the judge runs.
                let lend = move || unsafe { &mut *buffer };
                Waiting::judged(receiver.recv_many(lend(), 2), move |count| {
                    assert_eq!(count.unwrap_or(0), lend().len());
                    count.ok().and_then(|_| self.received(lend().drain(..)))
                })
            }),
            "recv_by_select" => Waiting::no_arm(select([&self.silent.1, receiver]), |outcome| {
                let outcome = outcome.ok()?;
                assert!(outcome.as_ref().ok().is_none_or(|&(index, _)| index == 1));
                self.received(outcome.map(|(_, message)| message))
            }),
            "closed" => Waiting::judged(self.sender.closed(), |outcome| {
                assert_eq!(outcome.is_ok(), self.sender.is_closed());
                None
            }),
            "recv_by_stream" => Waiting::plain(self.stream()),
            "reserve_by_sink" => Waiting::plain(self.sink()),
            "send" => self.send(),
            "reserve_owned" => Waiting::new(self.sender.clone().reserve_owned(), |permit| {
                self.got_permit(permit.ok(), |permit, m| permit.send(m).is_ok())
            }),
            _ => Waiting::new(self.sender.reserve(), |permit| {
                self.got_permit(permit.ok(), |permit, m| permit.send(m).is_ok())
            }),
        })
    }

    fn block(&'static self, kind: Kind) -> Held {
        while needs_room(kind) && self.try_send() {}
        None
    }

    fn feed(&'static self, kind: Kind) -> Held {
        match kind {
            _ if needs_room(kind) => match self.try_recv() {
                Some(message) => self.received([message]),
                // Only a receiver that waits lets a rendezvous be reserved.
                None if kind != "send" && self.is_rendezvous() => {
                    self.listen(Task::new(self.receiver.recv()))
                }
                None => None,
            },
            // Rarely, as nothing much happens afterwards.
            "closed" if self.calls_to_close.add(1) % 8 == 7 => {
                self.close();
                None
            }
            _ => {
                self.try_send();
                None
            }
        }
    }

    fn run_own_task(&self) -> bool {
        let woken = self.listeners.borrow().iter().position(Task::is_woken);
        let listener = woken.map(|index| self.listeners.borrow_mut().remove(index));
        listener.map(|listener| self.listen(listener)).is_some()
    }

    fn close(&self) {
        self.silent.0.close();
        self.sender.close();
    }

    fn is_signal(&self, kind: Kind) -> bool {
        kind == "closed"
    }

    fn audit(&'static self, asleep: &[Sleeper]) {
        let queued = self.sent.borrow().len();
        assert_eq!(self.sender.len(), queued);
        let used = queued + self.reserved.get() as usize;
        let capacity = self.sender.capacity().unwrap_or(usize::MAX);
        assert!(used <= capacity || self.is_rendezvous());
        if any_of(asleep, "recv") {
            assert!(queued == 0 && !self.is_over());
            // Otherwise the reservations stand between them.
            assert!(used > 0 || !(any_of(asleep, "send") || any_of(asleep, "reserve")));
        }
        for sleeper in asleep.iter().filter(|s| !s.kind.starts_with("recv")) {
            assert!(!self.sender.is_closed() && (used >= capacity || sleeper.kind == "closed"));
        }
    }

    fn promise(&self) -> Promise {
        if self.is_rendezvous() {
            Promise::Neither
        } else {
            Promise::DormantWaitersOwnNothing
        }
    }
}
