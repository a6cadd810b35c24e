//! Which of the engine's two public channels a wait belongs to.
//!
//! The engine knows this at run time too. A wait has it in its type, so that `mpsc`'s fast paths
//! are compiled without the tests that only a `channel` needs. It is a type and not a const
//! parameter because `pin_project!` accepts none.

pub(crate) trait Flavor {
    const IS_MPSC: bool;
}

/// A `channel`: its waits may barge, and it may be a rendezvous.
pub(crate) enum Mpmc {}

impl Flavor for Mpmc {
    const IS_MPSC: bool = false;
}

/// An `mpsc` channel: it has one receiver, and serves its senders in order.
pub(crate) enum Mpsc {}

impl Flavor for Mpsc {
    const IS_MPSC: bool = true;
}
