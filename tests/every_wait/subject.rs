//! What the suite needs to know of a primitive.

use std::any::Any;
use std::cell::Cell;

use crate::waiting::Waiting;

/// The name of one of a subject's waits.
pub type Kind = &'static str;

/// Whatever is to be kept until a later release, such as a guard.
pub type Held = Option<Box<dyn Any>>;

pub fn hold(value: impl Any) -> Held {
    Some(Box::new(value))
}

thread_local! {
    /// Whether a wait is ending by a signal, and so may expire although it could complete.
    pub static IS_STOPPED: Cell<bool> = const { Cell::new(false) };
}

/// A wait that has been polled and not woken since.
#[derive(Clone, Copy, Debug)]
pub struct Sleeper {
    pub kind: Kind,
    /// See [`Waiting::stamped`].
    pub stamp: u64,
}

pub fn any_of(asleep: &[Sleeper], prefix: &str) -> bool {
    asleep
        .iter()
        .any(|sleeper| sleeper.kind.starts_with(prefix))
}

/// A primitive, with a model of it that asserts whenever something is lost or doubled.
///
/// Wakers call back in and panic, so a model notes what it gives before giving it, and what it
/// takes after taking it.
pub trait Subject {
    fn kinds(&self) -> &'static [Kind];

    /// Makes a wait, unless that needs something that cannot be had now, such as a guard.
    fn wait(&'static self, kind: Kind) -> Option<Waiting>;

    /// Makes the waits of a new subject queue, for as long as the result is held.
    fn block(&'static self, _kind: Kind) -> Held {
        None
    }

    /// Acts without waiting. Repeating this and dropping what is held completes waits of `kind`.
    fn feed(&'static self, kind: Kind) -> Held;

    /// Polls a wait that feeding left behind, and says whether there was one that was woken.
    fn run_own_task(&self) -> bool {
        false
    }

    /// Closes the primitive, or does what else it has for waking everyone.
    fn close(&self) {}

    /// Lets `count` waits of `kind` end at once, if the primitive can. The rest are fed one by one.
    fn admit(&'static self, _kind: Kind, _count: usize) {
        self.close();
    }

    /// Asserts that none of those asleep, in order of first poll, could proceed, and that the
    /// primitive agrees with the model. Nobody else is waiting.
    fn audit(&'static self, asleep: &[Sleeper]);

    /// How many waits of `kind` can be asleep together, up to ten.
    fn crowd(&self, _kind: Kind) -> usize {
        10
    }

    /// Whether programs stop by a wait of `kind`, so that tokio's budget must not hide its wake-up.
    fn is_signal(&self, _kind: Kind) -> bool {
        false
    }

    /// What two subjects of one type may differ in, because the allocator has placed them.
    fn layout(&self, _kind: Kind) -> bool {
        false
    }

    /// Whether a wait that has completed may be polled again.
    fn stays_ready(&self) -> bool {
        false
    }

    /// Whether feeding completes a wait of `kind` in a way that cannot be undone.
    fn can_be_committed(&self, _kind: Kind) -> bool {
        false
    }

    fn promise(&self) -> Promise {
        Promise::Neither
    }
}

/// The guarantees that only some primitives give.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Promise {
    StrictOrder,
    DormantWaitersOwnNothing,
    Neither,
}

/// A number in a model.
#[derive(Default)]
pub struct Count(Cell<u64>);

impl Count {
    pub fn get(&self) -> u64 {
        self.0.get()
    }

    /// Returns the old value.
    pub fn add(&self, n: u64) -> u64 {
        self.0.replace(self.get() + n)
    }

    #[track_caller]
    pub fn take(&self, n: u64) {
        let rest = self.get().checked_sub(n);
        self.0.set(rest.expect("more was taken than there was"));
    }

    /// Counts `n` more for as long as `guard` is held.
    pub fn during<G>(&'static self, n: u64, guard: G) -> (Share, G) {
        self.add(n);
        (Share(self, n), guard)
    }

    /// Counts a holder that has to be the only one.
    #[track_caller]
    pub fn alone(&'static self, guard: impl Any) -> Held {
        assert_eq!(self.get(), 0, "two hold what only one may");
        hold(self.during(1, guard))
    }
}

/// A part of a [`Count`], until dropped.
pub struct Share(&'static Count, u64);

impl Drop for Share {
    fn drop(&mut self) {
        self.0.take(self.1);
    }
}

/// Runs a closure when dropped.
pub struct Finally<F: FnMut()>(pub F);

impl<F: FnMut()> Drop for Finally<F> {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            (self.0)();
        }
    }
}
