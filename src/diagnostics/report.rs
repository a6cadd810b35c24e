//! The full report, as text and as a graph.

use alloc::{format, string::String, vec::Vec};
use core::{fmt, time::Duration};
use std::collections::{HashMap, HashSet};

use super::cycles::{self, Search};
use super::need::Need;
use super::problem::{Cause, Problem};
use super::record::{Drive, Party, Record, WayOut};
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
