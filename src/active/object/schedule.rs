//! The order in which an object considers its requests. It runs under the mailbox's lock.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::sync::Arc;
use core::cmp::Reverse;
use core::ops::Bound;

use super::request::AnyRequest;

/// What the public API calls a request's guard.
pub(super) type Predicate<S> = Box<dyn FnMut(&S) -> bool + Send>;

/// A request's priority and its number of arrival. The least goes first.
pub(super) type Key = (Reverse<i32>, u64);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// It needs no slot, as it lasts only while its caller waits.
    Call,
    /// A send that takes up a slot.
    Sent,
    /// A guarded send that waits for a slot. It is tested but not run, because dropping its wait
    /// must undo it. This is the [`Schedule::version`] in which its predicate last held.
    Unsent(Option<u64>),
}

/// A request in the mailbox. Dropping it fails the request, so that is never done under the lock.
pub(super) struct Envelope<S> {
    /// `None` once it has been answered.
    pub(super) request: Option<Arc<dyn AnyRequest<S>>>,
    /// It is foreign code, so the object takes it out in order to run it.
    pub(super) predicate: Option<Predicate<S>>,
    pub(super) is_guarded: bool,
    pub(super) kind: Kind,
    /// How often its sender has been woken with an invitation.
    pub(super) invitations: u8,
}

impl<S> Drop for Envelope<S> {
    #[inline]
    fn drop(&mut self) {
        if let Some(request) = &self.request {
            request.fail();
        }
    }
}

/// What the object does next.
pub(super) enum Next<S> {
    Run(Envelope<S>),
    Test(Key, Predicate<S>),
    /// An unsent request can be accepted now, if its sender comes before the next is chosen.
    Invite(Key, Arc<dyn AnyRequest<S>>),
}

pub(super) struct Schedule<S> {
    /// The only request that the object has not looked at; set only while `fresh` is empty. An
    /// object that keeps up with its callers thus never touches a tree, or its cache lines.
    lone: Option<(Key, Envelope<S>)>,
    /// The requests that it has not looked at, if there were several.
    fresh: BTreeMap<Key, Envelope<S>>,
    /// Guarded requests that it has.
    held: BTreeMap<Key, Envelope<S>>,
    /// The last of those to have been tested on the state as it is now.
    tested: Option<Key>,
    /// A send that was accepted without a slot. Its predicate holds, so it runs before any other.
    due: Option<Envelope<S>>,
    /// At a request a nanosecond, this would last for centuries.
    arrivals: u64,
    /// Advances whenever a request is chosen to run, which may change the state.
    version: u64,
}

impl<S> Schedule<S> {
    pub(super) const fn new() -> Self {
        Self {
            lone: None,
            fresh: BTreeMap::new(),
            held: BTreeMap::new(),
            tested: None,
            due: None,
            arrivals: 0,
            version: 0,
        }
    }

    #[inline]
    pub(super) fn insert(&mut self, priority: i32, envelope: Envelope<S>) -> Key {
        let key = (Reverse(priority), self.arrivals);
        self.arrivals += 1;
        if self.lone.is_none() && self.fresh.is_empty() {
            self.lone = Some((key, envelope));
        } else {
            self.fresh.extend(self.lone.take());
            self.fresh.insert(key, envelope);
        }
        key
    }

    pub(super) fn get_mut(&mut self, key: Key) -> Option<&mut Envelope<S>> {
        match &mut self.lone {
            Some((lone, envelope)) if *lone == key => Some(envelope),
            _ => self.held.get_mut(&key).or(self.fresh.get_mut(&key)),
        }
    }

    pub(super) fn remove(&mut self, key: Key) -> Option<Envelope<S>> {
        match self.lone.take_if(|(lone, _)| *lone == key) {
            Some((_, envelope)) => Some(envelope),
            None => self.held.remove(&key).or_else(|| self.fresh.remove(&key)),
        }
    }

    /// Finds the first request that is not known to be held back.
    #[inline]
    pub(super) fn next(&mut self) -> Option<Next<S>> {
        if let Some(due) = self.due.take() {
            return Some(self.choose(due));
        }
        let from = self.tested.map_or(Bound::Unbounded, Bound::Excluded);
        let held = match self.held.is_empty() {
            true => None,
            false => (self.held.range((from, Bound::Unbounded)).next()).map(|(key, _)| *key),
        };
        let is_first = |key: &Key| held.is_none_or(|held| *key < held);
        let fresh = match self.fresh.is_empty() {
            true => self.lone.take_if(|(key, _)| is_first(key)),
            false => (self
                .fresh
                .first_entry()
                .filter(|least| is_first(least.key())))
            .map(|least| least.remove_entry()),
        };
        let key = match fresh {
            Some((_, envelope)) if !envelope.is_guarded => return Some(self.choose(envelope)),
            Some((key, envelope)) => {
                self.held.insert(key, envelope);
                key
            }
            None => held?,
        };
        self.tested = self.tested.max(Some(key));
        let predicate = (self.held.get_mut(&key)).and_then(|held| held.predicate.take());
        let predicate = predicate.expect("a predicate is put back before the next is taken");
        Some(Next::Test(key, predicate))
    }

    /// Acts on whether a predicate `holds`, and puts it back if its request is still there.
    pub(super) fn after_test(
        &mut self,
        key: Key,
        predicate: &mut Option<Predicate<S>>,
        holds: bool,
    ) -> Option<Next<S>> {
        let envelope = self.held.get_mut(&key)?;
        envelope.predicate = predicate.take();
        if !holds || self.due.is_some() {
            return None;
        }
        if let Kind::Unsent(held_in) = &mut envelope.kind {
            *held_in = Some(self.version);
            return (envelope.request.clone()).map(|request| Next::Invite(key, request));
        }
        let envelope = self.held.remove(&key)?;
        Some(self.choose(envelope))
    }

    /// Counts an invitation, and returns how many came before it.
    pub(super) fn count_invitation(&mut self, key: Key) -> u8 {
        self.held.get_mut(&key).map_or(0, |envelope| {
            let before = envelope.invitations;
            envelope.invitations = before.saturating_add(1);
            before
        })
    }

    /// Whether a request is unsent, and its predicate is known to hold.
    pub(super) fn is_invited(&self, key: Key) -> bool {
        let invited = Kind::Unsent(Some(self.version));
        self.due.is_none() && self.held.get(&key).is_some_and(|held| held.kind == invited)
    }

    /// Makes a request the next to run, if it is invited.
    pub(super) fn accept_invited(&mut self, key: Key) -> bool {
        let accepted = self.is_invited(key);
        if accepted {
            self.due = self.held.remove(&key);
        }
        accepted
    }

    #[inline]
    fn choose(&mut self, envelope: Envelope<S>) -> Next<S> {
        (self.version, self.tested) = (self.version + 1, None);
        Next::Run(envelope)
    }
}
