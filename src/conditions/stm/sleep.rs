//! Sleeping on several variables at once.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::task::Wake;
use alloc::vec::Vec;
use core::pin::Pin;
use core::task::Waker;

use super::claim::Claim;
use super::raw::{RawVar, Sleeper, Value};
use crate::queue::Waiter;
use crate::sys::ShortMutex;

type VarWaiter = Waiter<Arc<RawVar>, RawVar>;

/// Stands between the variables and the task, which is thus woken once however many are written.
/// It is empty once it has been woken.
struct Relay(ShortMutex<Option<Waker>>);

impl Wake for Relay {
    fn wake(self: Arc<Self>) {
        if let Some(waker) = self.0.lock(Option::take) {
            waker.wake();
        }
    }
}

/// A waiter in the queue of each variable that a run read.
pub(super) struct Sleep {
    relay: Arc<Relay>,
    waiters: Vec<Pin<Box<VarWaiter>>>,
}

impl Sleep {
    /// `None` if one of the `reads` is out of date already.
    pub(super) fn begin<'a>(
        reads: impl Iterator<Item = (&'a Arc<RawVar>, &'a Value)>,
        claim: Option<&Arc<Claim>>,
        waker: &Waker,
    ) -> Option<Self> {
        let relay = Arc::new(Relay(ShortMutex::new(Some(waker.clone()))));
        let waker = Waker::from(relay.clone());
        let join = |(var, read): (&Arc<RawVar>, _)| {
            let mut waiter = Box::pin(Waiter::new(var.clone(), Sleeper::new(claim.cloned())));
            RawVar::sleep(&mut waiter.as_mut().parts().1, read, &waker).then_some(waiter)
        };
        let waiters = reads.map(join).collect::<Option<_>>()?;
        Some(Self { relay, waiters })
    }

    /// Whether a variable has been written twice, so that the transaction has missed a value.
    pub(super) fn was_overtaken(&mut self) -> bool {
        (self.waiters.iter_mut())
            .any(|waiter| RawVar::writes_since(&mut waiter.as_mut().parts().1) > 1)
    }

    /// Whether a variable has been written. If not, it will wake `waker`, if one is given.
    pub(super) fn is_over(&self, waker: Option<&Waker>) -> bool {
        let stored = &self.relay.0;
        let differs = |old: &Waker| waker.filter(|new| !old.will_wake(new));
        let new = match stored.lock(|old| old.as_ref().map(differs)) {
            None => return true,
            Some(None) => return false,
            Some(Some(new)) => new,
        };
        // Cloning and dropping a waker run foreign code, so both happen outside the lock.
        let mut spare = new.clone();
        stored.lock(|old| {
            old.as_mut()
                .map(|old| core::mem::swap(old, &mut spare))
                .is_none()
        })
    }
}
