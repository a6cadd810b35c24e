//! What a wait asks for, and what a guard has.

/// What a wait needs before it can end, or what a guard or a permit keeps from others.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[allow(dead_code, reason = "only a report reads it")]
pub(crate) enum Need {
    /// Something that anybody may bring about: a signal, an arrival.
    #[default]
    Event,
    /// A message in a channel.
    Message,
    /// Room in a channel, or a receiver for a rendezvous.
    Room,
    /// The value that another caller of a `SingleFlight` computes.
    Value,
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

#[cfg(feature = "diagnostics")]
impl Need {
    pub(super) fn permits(self) -> usize {
        match self {
            Self::Permits(count) => count,
            _ => 0,
        }
    }

    /// Whether somebody who has `held` keeps a wait for this from ending, whatever others do.
    pub(super) fn is_excluded_by(self, held: Self) -> bool {
        use Need::*;
        match (self, held) {
            (Event | Message | Room | Slot | Answer | Mailbox, _) | (_, Permits(_)) => false,
            (Read | PriorityRead, _) => held == Write,
            (Upgradable, _) => matches!(held, Upgradable | Write),
            (Upgrade, _) => held != Upgradable,
            (Lock | Write | Permits(_) | Condition | Value, _) => true,
        }
    }
}
