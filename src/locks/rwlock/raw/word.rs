//! The state word: who holds the lock, and what a newcomer or a release must know of the waiters.
//!
//! | Bits | Meaning |
//! |---|---|
//! | 0 | `WRITER` holds the lock |
//! | 1 | `UPGRADABLE`: one of the readers may upgrade |
//! | 2 | `WAITING`: somebody waits, so only a plain read may come in without asking the queue |
//! | 3 | `NO_READS`: nor may a plain read |
//! | 4 | `WAKE`: a release has to serve the queue |
//! | 5.. | readers, with the upgradable one |
//!
//! The three flags change only under the queue's lock. Every change is a read-modify-write, so
//! whoever takes a share with `Acquire` sees all that was given up with `Release` before it.

use crate::diagnostics::Need;

pub(super) const WRITER: usize = 1;
pub(super) const UPGRADABLE: usize = 1 << 1;
pub(super) const WAITING: usize = 1 << 2;
pub(super) const NO_READS: usize = 1 << 3;
pub(super) const WAKE: usize = 1 << 4;
pub(super) const READER: usize = 1 << 5;
pub(super) const FLAGS: usize = WAITING | NO_READS | WAKE;

pub(crate) const MAX_READERS: usize = usize::MAX / READER;

/// What a waiter wants.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Read,
    Upgradable,
    Write,
    Upgrade,
}

impl Kind {
    pub(super) const fn need(self) -> Need {
        [Need::Read, Need::Upgradable, Need::Write, Need::Upgrade][self as usize]
    }

    /// Each kind has a lane of its own, except that the one upgrader waits at the front of the
    /// upgradable lane. It holds the guard that the others there wait for, so it delays none of them.
    pub(super) fn lane(self) -> usize {
        match self {
            Self::Upgrade => Self::Upgradable as usize,
            _ => self as usize,
        }
    }

    pub(super) fn writes(self) -> bool {
        matches!(self, Self::Write | Self::Upgrade)
    }

    /// The flag under which a newcomer has to ask the queue.
    pub(super) fn blocked_by(self) -> usize {
        match self {
            Self::Read => NO_READS,
            _ => WAITING,
        }
    }

    /// The share of the word that it holds while it waits.
    #[inline]
    pub(super) fn before(self) -> usize {
        match self {
            Self::Upgrade => READER | UPGRADABLE,
            _ => 0,
        }
    }

    /// The share of the word that it holds once served.
    #[inline]
    pub(crate) fn share(self) -> usize {
        match self {
            Self::Read => READER,
            Self::Upgradable => READER | UPGRADABLE,
            Self::Write | Self::Upgrade => WRITER,
        }
    }

    /// The word with this kind let in, if its holders allow that.
    pub(super) fn added_to(self, word: usize, max_readers: usize) -> Option<usize> {
        let fits = match self {
            Self::Read => word & WRITER == 0 && word / READER < max_readers,
            Self::Upgradable => word & (WRITER | UPGRADABLE) == 0 && word / READER < max_readers,
            Self::Write | Self::Upgrade => word & !FLAGS == self.before(),
        };
        fits.then(|| word - self.before() + self.share())
    }
}
