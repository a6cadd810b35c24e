//! Who takes over work that one caller was doing for a whole queue, when that caller gives up.
//!
//! Plain first-in, first-out order fails here in two ways:
//!
//! - If all callers have the same timeout, the oldest has the least time left. It begins the work
//!   again, times out, and leaves it to the next, which is no better off. Always choosing the newest
//!   would instead let arrivals with short timeouts starve a caller with a long one. So abandoned
//!   work goes to the oldest and the newest caller in alternation.
//! - If all callers give up together, each is handed the turn just before its last poll. Timeouts and
//!   selects poll their work before their signal, so each caller would begin the work and drop it at
//!   once. So the *heir*, the caller that takes over, returns `Pending` once before it begins. If its
//!   signal has come, it is dropped then, and the next heir does the same.

use super::{Locked, Protocol, Signal};

/// The state of both rules. It is kept under a lock.
pub(crate) struct Succession {
    next: Pick,
    heir_must_yield: bool,
}

/// Which end of a lane gets a turn or a notification.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pick {
    Oldest,
    Newest,
}

impl Pick {
    /// Wakes that waiter, and says whether there was any.
    pub(crate) fn wake<A: Protocol>(
        self,
        queue: &mut Locked<'_, A>,
        lane: usize,
        signal: Signal,
    ) -> bool {
        match self {
            Self::Oldest => queue.wake_front(lane, signal),
            Self::Newest => queue.wake_back(lane, signal),
        }
    }
}

impl Succession {
    pub(crate) const fn new() -> Self {
        Self {
            next: Pick::Oldest,
            heir_must_yield: false,
        }
    }

    /// Records that unfinished work was dropped, and chooses who takes over. A turn that ends in any
    /// other way goes to the oldest caller.
    pub(crate) fn abandon(&mut self) -> Pick {
        self.heir_must_yield = true;
        let heir = self.next;
        self.next = match heir {
            Pick::Oldest => Pick::Newest,
            Pick::Newest => Pick::Oldest,
        };
        heir
    }

    /// Lets heirs begin at once, until work is abandoned again. It is called when work begins, and
    /// when a new caller arrives, which shows that the result is still wanted.
    pub(crate) fn waive_yield(&mut self) {
        self.heir_must_yield = false;
    }

    pub(crate) fn heir_must_yield(&self) -> bool {
        self.heir_must_yield
    }
}
