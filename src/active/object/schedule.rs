//! The order in which an object considers its requests. It runs under the mailbox's lock.
//!
//! Requests run in the order of their keys. A guarded one moves to `held` when the object first
//! reaches it, and stays there until its predicate holds. The cursor `tested` walks through `held`,
//! and goes back to the start whenever a request runs, since that may have changed the state.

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
pub(super) struct Entry<S> {
    /// `None` once it has been answered.
    pub(super) request: Option<Arc<dyn AnyRequest<S>>>,
    /// It is foreign code, so the object takes it out in order to run it.
    pub(super) predicate: Option<Predicate<S>>,
    pub(super) is_guarded: bool,
    pub(super) kind: Kind,
    /// How often its sender has been woken with an invitation.
    pub(super) invitations: u8,
}

impl<S> Drop for Entry<S> {
    fn drop(&mut self) {
        if let Some(request) = &self.request {
            request.fail();
        }
    }
}

/// What the object does next.
pub(super) enum Next<S> {
    Run(Entry<S>),
    Test(Key, Predicate<S>),
    /// An unsent request can be accepted now, if its sender comes before the next is chosen.
    Invite(Key, Arc<dyn AnyRequest<S>>),
}

pub(super) struct Schedule<S> {
    /// The only request that the object has not looked at; set only while `fresh` is empty. An
    /// object that keeps up with its callers thus never touches a tree, or its cache lines.
    lone: Option<(Key, Entry<S>)>,
    /// The requests that the object has not looked at, if there were several.
    fresh: BTreeMap<Key, Entry<S>>,
    /// The guarded requests that the object has looked at.
    held: BTreeMap<Key, Entry<S>>,
    /// The last in `held` to have been tested on the state as it is now.
    tested: Option<Key>,
    /// A send that was accepted without a slot. Its predicate holds, so it runs before any other.
    due: Option<Entry<S>>,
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
    pub(super) fn insert(&mut self, priority: i32, entry: Entry<S>) -> Key {
        let key = (Reverse(priority), self.arrivals);
        self.arrivals += 1;
        if self.lone.is_none() && self.fresh.is_empty() {
            self.lone = Some((key, entry));
        } else {
            self.fresh.extend(self.lone.take());
            self.fresh.insert(key, entry);
        }
        key
    }

    pub(super) fn get_mut(&mut self, key: Key) -> Option<&mut Entry<S>> {
        match &mut self.lone {
            Some((lone, entry)) if *lone == key => Some(entry),
            _ => self.held.get_mut(&key).or(self.fresh.get_mut(&key)),
        }
    }

    pub(super) fn remove(&mut self, key: Key) -> Option<Entry<S>> {
        match self.lone.take_if(|(lone, _)| *lone == key) {
            Some((_, entry)) => Some(entry),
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
        // Most objects hold nothing back, and so skip the search.
        let untested = (!self.held.is_empty()).then(|| self.held.range((from, Bound::Unbounded)));
        let held = untested.and_then(|mut all| all.next()).map(|(key, _)| *key);
        let is_first = |key: &Key| held.is_none_or(|held| *key < held);
        let fresh = if self.fresh.is_empty() {
            self.lone.take_if(|(key, _)| is_first(key))
        } else {
            let least = self.fresh.first_entry().filter(|it| is_first(it.key()));
            least.map(|least| least.remove_entry())
        };
        let key = match fresh {
            Some((_, entry)) if !entry.is_guarded => return Some(self.choose(entry)),
            Some((key, entry)) => {
                self.held.insert(key, entry);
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
        let entry = self.held.get_mut(&key)?;
        entry.predicate = predicate.take();
        // A send that is due runs first, and may make this predicate false again.
        if !holds || self.due.is_some() {
            return None;
        }
        if let Kind::Unsent(held_in) = &mut entry.kind {
            *held_in = Some(self.version);
            return (entry.request.clone()).map(|request| Next::Invite(key, request));
        }
        let entry = self.held.remove(&key)?;
        Some(self.choose(entry))
    }

    /// Counts an invitation, and returns how many came before it.
    pub(super) fn count_invitation(&mut self, key: Key) -> u8 {
        self.held.get_mut(&key).map_or(0, |entry| {
            let before = entry.invitations;
            entry.invitations = before.saturating_add(1);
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

    fn choose(&mut self, entry: Entry<S>) -> Next<S> {
        (self.version, self.tested) = (self.version + 1, None);
        Next::Run(entry)
    }
}
