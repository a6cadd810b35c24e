//! Sleeping on several variables at once.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::pin::Pin;
use core::task::Waker;

use super::contention::Priority;
use super::raw::{RawVar, Sleeper, Value};
use crate::queue::Waiter;
use crate::signals::relay::Relay;

type VarWaiter = Waiter<Arc<RawVar>, RawVar>;

/// A waiter in the queue of each variable that a run read.
pub(super) struct Sleep {
    /// Every waiter wakes this relay, so the task is woken once however many variables are written.
    relay: Arc<Relay>,
    waiters: Vec<Pin<Box<VarWaiter>>>,
}

impl Sleep {
    /// Joins the queue of each variable in `reads`. Returns `None` if one has been written already.
    pub(super) fn begin<'a>(
        reads: impl Iterator<Item = (&'a Arc<RawVar>, &'a Value)>,
        priority: Option<&Arc<Priority>>,
        waker: &Waker,
    ) -> Option<Self> {
        let relay = Relay::new(Some(waker.clone()));
        let waker = Waker::from(relay.clone());
        let join = |(var, read): (&Arc<RawVar>, _)| {
            let mut waiter = Box::pin(Waiter::new(var.clone(), Sleeper::default()));
            let mut place = waiter.as_mut().parts().1;
            place.payload().priority = priority.cloned();
            RawVar::sleep(&mut place, read, &waker).then_some(waiter)
        };
        let waiters = reads.map(join).collect::<Option<_>>()?;
        Some(Self { relay, waiters })
    }

    /// Whether a variable has been written twice, so that the transaction has missed a value.
    pub(super) fn missed_a_value(&mut self) -> bool {
        (self.waiters.iter_mut())
            .any(|waiter| RawVar::writes_since(&mut waiter.as_mut().parts().1) > 1)
    }

    /// Whether a variable has been written. If not, the next write wakes `waker`, if one is given.
    pub(super) fn is_over(&self, waker: Option<&Waker>) -> bool {
        !self.relay.redirect(waker)
    }
}
