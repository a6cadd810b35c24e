//! The full report, as text and as a graph, and each of its stalls in words.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::time::Duration;
use std::collections::{HashMap, HashSet};

use super::cycles::{self, Cycle, Part, Search};
use super::need::Need;
use super::record::{Drive, Party, Record, Serial, Time, WayOut};
use super::view::{Primitive, View};
use super::{futurelocks, site, words};

/// Every wait in the process at one moment, from [`snapshot`](super::snapshot).
///
/// It displays as a list of the primitives that are waited for, each with its holders and waiters,
/// followed by the [problems](Report::problems) and the [suspects](Report::suspects). The wording is
/// for people, and may change.
#[derive(Clone)]
pub struct Report {
    pub(super) view: View,
    problems: Vec<Problem>,
    suspects: Vec<Problem>,
}

impl Report {
    pub(super) fn take(age: Duration) -> Self {
        let view = View::take(age);
        let [mut problems, mut suspects] = [Search::Problems, Search::Suspects].map(|search| {
            let describe = |cycle| Problem::of_cycle(&view, cycle, search == Search::Suspects);
            Vec::from_iter(cycles::find(&view, search).iter().map(describe))
        });
        // The search for suspects finds every certain cycle again.
        let certain = HashSet::<&Cause>::from_iter(problems.iter().flat_map(|p| &p.causes));
        suspects.retain(|suspect| !suspect.causes.iter().any(|cause| certain.contains(cause)));
        problems.extend((view.primitives.iter()).filter_map(|it| futurelocks::find(&view, it)));
        Self {
            view,
            problems,
            suspects,
        }
    }

    /// The stalls that are certain, each once. Those who merely wait behind a cycle are not in it.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// The cycles that have stood for the age, but that something could still break: a signal to
    /// shut down, a guard that may have moved, added permits, or another holder of a channel's end.
    ///
    /// Each says why it is not certain, and none is among the [problems](Report::problems). An idle
    /// worker, a slow consumer, a limiter that hands out its permits and a wait with a timeout are
    /// no suspects. [`watchdog_with_suspects`](super::watchdog_with_suspects) has an example.
    pub fn suspects(&self) -> &[Problem] {
        &self.suspects
    }

    /// The wait-for graph in Graphviz's DOT language.
    ///
    /// An arrow leads from a task or thread to the primitive that it waits for, and from there to
    /// each holder. Those of problems are red and those of suspects orange. That of a waiter that was
    /// woken is dashed.
    pub fn to_dot(&self) -> String {
        let mut colors = HashMap::new();
        for (found, color) in [(&self.suspects, "orange"), (&self.problems, "red")] {
            let causes = found.iter().flat_map(|p| &p.causes).map(|(wait, _)| wait);
            let involved = causes.chain(found.iter().flat_map(|p| &p.others));
            colors.extend(involved.map(|&serial| (serial, format!(", color={color}"))));
        }
        let arrow = |from: &str, to: &str, verb: &str, record: &Record| {
            let label = format!("{verb} {}", words::place(record.site));
            let escape = |text: &str| text.replace('\\', "\\\\").replace('"', "\\\"");
            let [from, to, label] = [from, to, &label].map(escape);
            let color = colors.get(&record.serial).map_or("", String::as_str);
            let style = record.woken_at().map_or("", |_| ", style=dashed");
            format!("  \"{from}\" -> \"{to}\" [label=\"{label}\"{color}{style}];\n")
        };
        let (view, mut dot) = (&self.view, String::from("digraph waits {\n"));
        for each in &view.primitives {
            let name = &each.name;
            dot += &format!("  \"{name}\" [shape=box];\n");
            dot.extend((each.guards.iter()).map(|it| arrow(name, view.who(it), "taken", it)));
            dot.extend((each.waits.iter()).map(|it| arrow(view.who(it), name, "waits", it)));
        }
        dot + "}\n"
    }
}

/// Writes what is known of a channel: its state, its senders, and the receivers that a send awaits.
fn write_channel(f: &mut fmt::Formatter<'_>, primitive: &Primitive) -> fmt::Result {
    let Some((origin, kind, len, capacity)) = primitive.channel else {
        return Ok(());
    };
    let capacity = capacity.map_or("unbounded".into(), |most| format!("capacity {most}"));
    let origin = site::if_users(origin.0);
    let made = words::place(origin);
    write!(f, ": {kind}, length {len}, {capacity}, made {made}")?;
    let is_full = (primitive.waits.iter()).any(|wait| matches!(wait.need, Need::Room | Need::Slot));
    let sides = [(Need::Message, "sender"), (Need::Room, "receiver")];
    for (need, noun) in sides.into_iter().take(1 + usize::from(is_full)) {
        let alive = words::count(primitive.ends_for(need).count(), noun);
        write!(f, "\n  {alive} alive")?;
        for (end, count) in words::by_site(primitive.ends_for(need)) {
            let how = if end.site == origin { "made" } else { "cloned" };
            write!(f, "\n    {count} {how} {}", words::place(end.site))?;
        }
    }
    Ok(())
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let view = &self.view;
        let waits = words::count(view.waits().count(), "wait");
        let problems = words::count(self.problems.len(), "problem");
        let suspects = words::count(self.suspects.len(), "suspect");
        write!(f, "{waits}, {problems}, {suspects}")?;
        for primitive in &view.primitives {
            write!(f, "\n\n{}", primitive.name)?;
            write_channel(f, primitive)?;
            for guard in &primitive.guards {
                let caveat = match (guard.party, guard.driver.kind) {
                    _ if guard.may_move => ", and may have handed that on",
                    (Party::Thread(_), Drive::None) => ", perhaps for a task",
                    _ => "",
                };
                write!(f, "\n  {}{caveat}", view.guard(guard))?;
            }
            for wait in &primitive.waits {
                write!(f, "\n  {}, for {}", view.wait(wait), view.ago(wait.since))?;
                if let Some(wake_up) = view.wake_up(wait) {
                    write!(f, "; it {wake_up}")?;
                } else if wait.way_out != WayOut::None {
                    f.write_str(", with a way out")?;
                }
            }
        }
        (self.problems.iter().chain(&self.suspects)).try_for_each(|it| write!(f, "\n\n{it}"))
    }
}

crate::sys::impl_debug!(Report, |self| {
    waits: self.view.waits().count(),
    problems: self.problems,
    suspects: self.suspects,
    ..
});

/// A wait, and the wake-up that it has not seen. One wait may cause one problem after another.
pub(super) type Cause = (Serial, Option<Time>);

pub(super) fn cause(wait: &Record) -> Cause {
    (wait.serial, wait.woken_at())
}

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
/// [suspect](Report::suspects) also says why it is not certain.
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

    /// Whether it is one of the [suspects](Report::suspects), and so may yet end.
    pub fn is_suspect(&self) -> bool {
        self.is_suspect
    }

    pub(super) fn of_cycle(view: &View, cycle: &Cycle<'_>, is_suspect: bool) -> Self {
        let (kind, heading, hint) = classify(cycle);
        let stood = view.ago(cycle.waits.iter().map(|it| it.since).max().unwrap_or(0));
        let verdict = if is_suspect { "suspected " } else { "" };
        let mut text = format!("{verdict}deadlock for {stood}: {heading}\n");
        text.extend((cycle.doubts.iter()).map(|it| format!("  no problem if {it}\n")));
        for (_, part) in &cycle.parts {
            text += &match part {
                Part::Wait(wait) => format!("  {}\n", view.wait(wait)),
                Part::Guard(guard) => format!("    {}\n", view.guard(guard)),
                Part::Writer(wait) => format!("    it is queued behind {}\n", view.who(wait)),
                Part::End(end) => {
                    let (user, made) = (view.who(end), words::place(end.site));
                    format!("    {user} last used its other end, which was made {made}\n")
                }
                Part::Unread => "    nobody has received from it yet\n".into(),
                Part::Doubt(_) | Part::Junction => continue,
            };
        }
        Self {
            kind,
            is_suspect,
            text: text + "  hint: " + hint,
            causes: cycle.waits.iter().copied().map(cause).collect(),
            others: cycle.guards.iter().map(|guard| guard.serial).collect(),
        }
    }

    /// `dormant` were woken and not polled, and `behind` need their wake-ups. Neither is empty.
    pub(super) fn of_futurelock(view: &View, dormant: &[&Record], behind: &[&Record]) -> Self {
        let first = dormant[0];
        let woken_at = first.woken_at().unwrap_or_default();
        let (stood, name) = (view.ago(woken_at), &view[first.resource].name);
        let mut text =
            format!("futurelock for {stood}: a waiter that is not polled keeps others from {name}");
        let groups = [dormant, behind].map(|waits| words::by_site(waits.iter().copied()));
        for (wait, count) in groups.concat() {
            text += &format!("\n  {}", view.wait(wait));
            if count > 1 {
                text += &format!(", like {}", words::count(count - 1, "other"));
            }
            text.extend(view.wake_up(wait).map(|it| format!("\n    it {it}")));
        }
        text += if view.has_run_since(first.party, woken_at) {
            "\n  hint: its task awaits something else while it keeps that future"
        } else {
            "\n  hint: its task awaits something else, or its executor is blocked"
        };
        Self {
            kind: ProblemKind::Futurelock,
            is_suspect: false,
            text: text + "; drop the future, go on polling it, or spawn it",
            causes: dormant.iter().copied().map(cause).collect(),
            others: behind.iter().map(|wait| wait.serial).collect(),
        }
    }
}

/// The kind, the heading and the hint.
fn classify(cycle: &Cycle<'_>) -> (ProblemKind, &'static str, &'static str) {
    use ProblemKind::{CallCycle, ReadBehindWriter, SelfWait};

    let (first, is_alone) = (cycle.waits[0], cycle.is_alone());
    let is_one_lock = (cycle.waits.iter()).all(|wait| wait.resource == first.resource);
    let meets_writer = cycle.parts.iter().any(|it| matches!(it.1, Part::Writer(_)));
    let has = |needs: &[Need]| cycle.waits.iter().any(|wait| needs.contains(&wait.need));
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
        CallCycle if cycle.guards.is_empty() => {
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
