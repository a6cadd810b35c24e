//! A stall, in words.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::cycles::{Cycle, Obstacle, Search};
use super::futurelocks::Futurelock;
use super::need::Need;
use super::record::Party;
use super::table::Serial;
use super::view::{Cause, View};
use super::words::{self, Names};

/// The kind of a [`Problem`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ProblemKind {
    /// Several tasks or threads each wait for what the next one holds, computes, sends or receives.
    Cycle,
    /// A task or thread waits for what it holds itself, or for its own end of a channel.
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
/// It displays as a heading, a line for each wait and acquisition, and a hint at the cure. A
/// [suspect](super::Report::suspects) also says why it is not certain.
#[derive(Clone, Debug)]
pub struct Problem {
    kind: ProblemKind,
    is_suspect: bool,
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

    /// Whether it is one of the [suspects](super::Report::suspects), and so may yet end.
    pub fn is_suspect(&self) -> bool {
        self.is_suspect
    }

    pub(super) fn of_cycle(view: &View, names: &Names, cycle: &Cycle<'_>, search: Search) -> Self {
        let mut lines = Vec::from_iter(
            cycle
                .doubts
                .iter()
                .map(|it| format!("  no problem if {it}")),
        );
        for (wait, obstacles) in &cycle.rows {
            lines.push(format!("  {}", names.wait(wait)));
            lines.extend(obstacles.iter().map(|obstacle| match obstacle {
                Obstacle::Hold(hold) => format!("    {}", names.hold(hold)),
                Obstacle::Writer(it) => {
                    format!("    it is queued behind {}", names.party(it.party))
                }
                Obstacle::End(end) => {
                    let (user, made) = (names.party(end.party), words::place(end.site));
                    format!("    {user} last used its other end, which was made {made}")
                }
                Obstacle::Unread => "    nobody has received from it yet".into(),
            }));
        }
        let (kind, heading, hint) = classify(cycle);
        let newest = cycle.waits().map(|wait| wait.since).max();
        let stood = words::span(view.since(newest.unwrap_or_default()));
        let (is_suspect, lines) = (search == Search::Suspects, lines.join("\n"));
        let verdict = if is_suspect { "suspected " } else { "" };
        Self {
            kind,
            is_suspect,
            text: format!("{verdict}deadlock for {stood}: {heading}\n{lines}\n  hint: {hint}"),
            causes: cycle.waits().map(|wait| wait.cause()).collect(),
            others: cycle.holds().map(|hold| hold.serial).collect(),
        }
    }

    pub(super) fn of_futurelock(view: &View, names: &Names, found: &Futurelock<'_>) -> Self {
        let mut lines = Vec::new();
        let dormant = words::by_site(found.dormant.iter().copied());
        let kept_waiting = words::by_site(found.kept_waiting.iter().copied());
        for (wait, count) in dormant.into_iter().chain(kept_waiting) {
            lines.push(match count - 1 {
                0 => format!("  {}", names.wait(wait)),
                more => format!(
                    "  {}, like {}",
                    names.wait(wait),
                    words::count(more, "other")
                ),
            });
            lines.extend(words::wake_up(view, wait).map(|wake_up| format!("    it {wake_up}")));
        }
        let first = found.dormant[0];
        let woken_at = first.woken_at().unwrap_or_default();
        let cause = if view.has_run_since(first.party, woken_at) {
            "its task awaits something else while it keeps that future"
        } else {
            "its task awaits something else, or its executor is blocked"
        };
        let stood = words::span(view.since(woken_at));
        Self {
            kind: ProblemKind::Futurelock,
            is_suspect: false,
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

/// The kind, the heading and the hint.
fn classify(cycle: &Cycle<'_>) -> (ProblemKind, &'static str, &'static str) {
    use ProblemKind::{CallCycle, ReadBehindWriter, SelfWait};

    let (first, is_alone) = (cycle.rows[0].0, cycle.is_alone());
    let is_one_lock = cycle.waits().all(|wait| wait.resource == first.resource);
    let meets_writer = (cycle.obstacles()).any(|it| matches!(it, Obstacle::Writer(_)));
    let has = |needs: &[Need]| cycle.waits().any(|wait| needs.contains(&wait.need));
    let has_call = has(&[Need::Answer, Need::Mailbox]);
    let (kind, heading) = match first.party {
        _ if has_call && is_alone => (CallCycle, "an active object calls itself"),
        _ if has_call => (CallCycle, "a cycle of calls"),
        _ if meets_writer && is_one_lock => {
            let heading = "a second read is queued behind a writer that waits for the first";
            (ReadBehindWriter, heading)
        }
        _ if !is_alone => (ProblemKind::Cycle, "each waits for what the next holds"),
        Party::Thread(_) if first.is_blocking() => (SelfWait, "a thread waits for itself"),
        _ => (SelfWait, "a task waits for itself"),
    };
    let hint = match kind {
        CallCycle if is_alone => "work on the state directly, or make the call from another task",
        CallCycle if cycle.holds().next().is_none() => {
            "let calls go one way only, and answer the other way from another task"
        }
        CallCycle => "drop the guard before the call, or pass the data in with the request",
        ReadBehindWriter => {
            "pass the first guard down, or copy it with `RwLockReadGuard::duplicate`"
        }
        _ if has(&[Need::Room, Need::Slot]) => {
            "hold no guard across `send`, and on one side use `try_send` or an unbounded channel"
        }
        _ if has(&[Need::Message]) => "before `recv`, drop your guards and your own senders",
        _ if has(&[Need::Value]) => "let no computation ask for a key or lock that waits for it",
        SelfWait if first.is_blocking() => {
            "drop the first guard before this wait, or pass it down instead of asking again"
        }
        SelfWait => {
            "drop the first guard before this wait, or pass it down instead of asking again\n  \
             note: this may yet end if the guard is with another branch of a `join!`"
        }
        _ if is_one_lock => "take all that is needed in one step, as `acquire_many` and `write` do",
        _ => "take these in the same order everywhere, or mutexes together with `lock_all`",
    };
    (kind, heading, hint)
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
