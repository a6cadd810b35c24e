//! A stall, in words.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use std::collections::HashMap;

use super::cycles::{Cycle, Obstacle};
use super::futurelocks::Futurelock;
use super::need::Need;
use super::page::Serial;
use super::record::Party;
use super::view::{Cause, View, Wait};
use super::words::{self, Names};

/// The kind of a [`Problem`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ProblemKind {
    /// Several tasks or threads each wait for a lock or for permits that the next one holds.
    Cycle,
    /// A task or thread waits for what it holds itself.
    SelfWait,
    /// A holder of a read guard asks for another, behind a writer that waits for the first.
    ReadBehindWriter,
    /// A waiter was woken or handed a lock, has not been polled since, and keeps others waiting.
    Futurelock,
    /// An active object calls itself, or a cycle goes through a call.
    CallCycle,
}

/// A stall that has stood for the age that was asked for.
///
/// It displays as a heading, a line for each wait and acquisition, and a hint at the cure.
#[derive(Clone, Debug)]
pub struct Problem {
    kind: ProblemKind,
    text: String,
    /// The waits that cause it, by which a watchdog knows it again.
    pub(super) causes: Vec<Cause>,
    /// Its other waits and its guards.
    pub(super) others: Vec<Serial>,
}

impl Problem {
    /// What kind of stall it is.
    pub fn kind(&self) -> ProblemKind {
        self.kind
    }

    pub(super) fn of_cycle(view: &View, names: &Names, cycle: &Cycle<'_>) -> Self {
        let (mut lines, mut others) = (Vec::new(), Vec::new());
        for (wait, obstacles) in cycle {
            lines.push(format!("  {}", names.wait(wait)));
            for obstacle in obstacles {
                lines.push(match obstacle {
                    Obstacle::Hold(hold) => {
                        others.push(hold.serial);
                        format!("    {}", names.hold(hold))
                    }
                    Obstacle::Writer(writer) => {
                        format!("    it is queued behind {}", names.party(writer.party))
                    }
                });
            }
        }
        let (kind, heading, hint) = classify(cycle);
        let newest = cycle.iter().map(|(wait, _)| wait.since).max();
        let stood = words::span(view.since(newest.unwrap_or_default()));
        let lines = lines.join("\n");
        Self {
            kind,
            text: format!("deadlock for {stood}: {heading}\n{lines}\n  hint: {hint}"),
            causes: cycle.iter().map(|(wait, _)| wait.cause()).collect(),
            others,
        }
    }

    pub(super) fn of_futurelock(view: &View, names: &Names, found: &Futurelock<'_>) -> Self {
        let mut lines = Vec::new();
        for (wait, alike) in by_site(&found.dormant) {
            let wake_up = words::wake_up(view, wait).unwrap_or_default();
            lines.push(format!("  {}{alike}\n    it {wake_up}", names.wait(wait)));
        }
        for (wait, alike) in by_site(&found.kept_waiting) {
            lines.push(format!("  {}{alike}", names.wait(wait)));
        }
        let first = found.dormant[0];
        let woken_at = first.woken_at().unwrap_or_default();
        let cause = match view.has_run_since(first.party, woken_at) {
            true => "its task awaits something else while it keeps that future",
            false => "its task awaits something else, or its executor is blocked",
        };
        let stood = words::span(view.since(woken_at));
        Self {
            kind: ProblemKind::Futurelock,
            text: format!(
                "futurelock for {stood}: a waiter that is not polled keeps others from {}\n{}\n  \
                 hint: {cause}; drop the future, go on polling it, or spawn it",
                names.resource(first.resource),
                lines.join("\n"),
            ),
            causes: found.dormant.iter().map(|wait| wait.cause()).collect(),
            others: found.kept_waiting.iter().map(|wait| wait.serial).collect(),
        }
    }
}

/// The first wait from each site, and a remark on how many more there are.
fn by_site<'a>(waits: &[&'a Wait]) -> Vec<(&'a Wait, String)> {
    let mut counts = HashMap::<_, usize>::new();
    let mut firsts = waits.to_vec();
    firsts.retain(|wait| {
        let count = counts.entry(wait.site).or_default();
        *count += 1;
        *count == 1
    });
    let remark = |wait: &Wait| match counts[&wait.site] - 1 {
        0 => String::new(),
        more => format!(", like {}", words::count(more, "other")),
    };
    firsts.into_iter().map(|w| (w, remark(w))).collect()
}

/// The kind, the heading and the hint.
fn classify(cycle: &Cycle<'_>) -> (ProblemKind, &'static str, &'static str) {
    let waits = || cycle.iter().map(|(wait, _)| *wait);
    let first = cycle[0].0;
    let is_alone = waits().all(|wait| wait.party == first.party);
    let is_one_lock = waits().all(|wait| wait.resource == first.resource);
    let is_writer = |obstacle: &Obstacle<'_>| matches!(obstacle, Obstacle::Writer(_));
    let meets_writer = cycle.iter().any(|(_, each)| each.iter().any(is_writer));
    let has_call = waits().any(|wait| matches!(wait.need, Need::Answer | Need::Mailbox));

    if has_call && is_alone {
        let hint = "work on the state directly, or make the call from another task";
        (
            ProblemKind::CallCycle,
            "an active object calls itself",
            hint,
        )
    } else if has_call {
        let hint = match waits().all(|wait| matches!(wait.party, Party::Object(_))) {
            true => "let calls go one way only, and answer the other way from another task",
            false => "drop the guard before the call, or pass the data in with the request",
        };
        (ProblemKind::CallCycle, "a cycle of calls", hint)
    } else if meets_writer && is_one_lock {
        let heading = "a second read is queued behind a writer that waits for the first";
        let hint = "pass the first guard down, or copy it with `RwLockReadGuard::duplicate`";
        (ProblemKind::ReadBehindWriter, heading, hint)
    } else if is_alone {
        let (heading, hint) = match first.party {
            Party::Thread(_) if first.driver.is_some_and(|driver| driver.is_blocking()) => (
                "a thread waits for itself",
                "drop the first guard before this wait, or pass it down instead of asking again",
            ),
            _ => (
                "a task waits for itself",
                "drop the first guard before this wait, or pass it down instead of asking again\n  \
                 note: this may yet end if the guard is with another branch of a `join!`",
            ),
        };
        (ProblemKind::SelfWait, heading, hint)
    } else {
        let hint = match is_one_lock {
            true => "take all that is needed in one step, as `acquire_many` and `write` do",
            false => "take these in the same order everywhere, or mutexes together with `lock_all`",
        };
        (
            ProblemKind::Cycle,
            "each waits for what the next holds",
            hint,
        )
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
