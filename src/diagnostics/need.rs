//! What a wait asks for, and what a guard has.

/// What a wait needs before it can end, or what a guard or a permit keeps from others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    not(feature = "diagnostics"),
    allow(dead_code, reason = "only a report reads it")
)]
pub(crate) enum Need {
    /// Something that anybody may bring about: a message, a signal, an arrival.
    Event,
    Lock,
    Read,
    /// A read that no queued writer holds back.
    PriorityRead,
    Upgradable,
    Write,
    Upgrade,
    Permits(usize),
    /// An event, and then the monitor.
    Condition,
    /// Room in a channel that hands its slots to senders.
    Slot,
    /// An active object's answer.
    Answer,
    /// Room in an active object's mailbox.
    Mailbox,
}
