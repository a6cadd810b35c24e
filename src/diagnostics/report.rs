//! The full report, as text and as a graph.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::time::Duration;
use std::collections::{HashMap, HashSet};

use super::cycles::{self, Search};
use super::futurelocks;
use super::need::Need;
use super::problem::Problem;
use super::record::{Party, WayOut};
use super::table::Serial;
use super::view::{Cause, Primitive, View};
use super::words::{self, Names};
use crate::sys::impl_debug;

/// Every wait in the process at one moment, from [`snapshot`](super::snapshot).
///
/// It displays as a list of the primitives that are waited for, each with its holders and waiters,
/// followed by the [problems](Report::problems) and the [suspects](Report::suspects). The wording is
/// for people, and may change.
#[derive(Clone)]
pub struct Report {
    pub(super) view: View,
    names: Names,
    problems: Vec<Problem>,
    suspects: Vec<Problem>,
}

impl Report {
    pub(super) fn take(age: Duration) -> Self {
        let view = View::take(age);
        let names = Names::of(&view);
        let cycles = |search| {
            let found = cycles::find(&view, search).into_iter();
            Vec::from_iter(found.map(|cycle| Problem::of_cycle(&view, &names, &cycle, search)))
        };
        let (mut problems, mut suspects) = (cycles(Search::Problems), cycles(Search::Suspects));
        let certain = HashSet::<&Cause>::from_iter(problems.iter().flat_map(|p| &p.causes));
        suspects.retain(|suspect| !suspect.causes.iter().any(|cause| certain.contains(cause)));
        let futurelocks = (view.primitives.iter()).filter_map(|it| futurelocks::find(&view, it));
        problems.extend(futurelocks.map(|found| Problem::of_futurelock(&view, &names, &found)));
        Self {
            view,
            names,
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
        let (view, names) = (&self.view, &self.names);
        let mut colors = HashMap::<Serial, String>::new();
        for (found, color) in [(&self.suspects, "orange"), (&self.problems, "red")] {
            let causes = found.iter().flat_map(|p| &p.causes).map(|(wait, _)| wait);
            let involved = causes.chain(found.iter().flat_map(|p| &p.others));
            colors.extend(involved.map(|&serial| (serial, format!(", color={color}"))));
        }
        let arrow = |from: &str, to: &str, label: String, serial, style: &str| {
            let escape = |text: &str| text.replace('\\', "\\\\").replace('"', "\\\"");
            let [from, to, label] = [from, to, &label].map(escape);
            let color = colors.get(&serial).map_or("", String::as_str);
            format!("  \"{from}\" -> \"{to}\" [label=\"{label}\"{color}{style}];\n")
        };
        let mut dot = String::from("digraph waits {\n");
        for primitive in &view.primitives {
            let name = names.resource(primitive.waits[0].resource);
            dot += &format!("  \"{name}\" [shape=box];\n");
            for hold in &primitive.holds {
                let label = format!("taken {}", words::place(hold.site));
                dot += &arrow(name, names.party(hold.party), label, hold.serial, "");
            }
            for wait in &primitive.waits {
                let label = format!("waits {}", words::place(wait.site));
                let style = wait.woken_at().map_or("", |_| ", style=dashed");
                dot += &arrow(names.party(wait.party), name, label, wait.serial, style);
            }
        }
        dot + "}\n"
    }
}

/// Writes what is known of a channel: its state, its senders, and the receivers that a send awaits.
fn write_channel(f: &mut fmt::Formatter<'_>, primitive: &Primitive) -> fmt::Result {
    let Some(channel) = primitive.channel else {
        return Ok(());
    };
    let capacity = (channel.capacity).map_or("unbounded".into(), |most| format!("capacity {most}"));
    let (kind, len, made) = (channel.kind, channel.len, words::place(channel.made));
    write!(f, ": {kind}, length {len}, {capacity}, made {made}")?;
    let is_full = (primitive.waits.iter()).any(|wait| matches!(wait.need, Need::Room | Need::Slot));
    let sides = [(Need::Message, "sender"), (Need::Room, "receiver")];
    for (need, noun) in sides.into_iter().take(1 + usize::from(is_full)) {
        let alive = words::count(primitive.ends_for(need).count(), noun);
        write!(f, "\n  {alive} alive")?;
        for (end, count) in words::by_site(primitive.ends_for(need)) {
            let is_first = end.site == channel.made;
            let how = if is_first { "made" } else { "cloned" };
            write!(f, "\n    {count} {how} {}", words::place(end.site))?;
        }
    }
    Ok(())
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (view, names) = (&self.view, &self.names);
        let waits = words::count(view.waits().count(), "wait");
        let problems = words::count(self.problems.len(), "problem");
        let suspects = words::count(self.suspects.len(), "suspect");
        write!(f, "{waits}, {problems}, {suspects}")?;
        for primitive in &view.primitives {
            write!(f, "\n\n{}", names.resource(primitive.waits[0].resource))?;
            write_channel(f, primitive)?;
            for hold in &primitive.holds {
                write!(f, "\n  {}", names.hold(hold))?;
                match (hold.detail.is_mobile, hold.party, hold.driver) {
                    (true, ..) => f.write_str(", and may have handed that on")?,
                    (_, Party::Thread(_), None) => f.write_str(", perhaps for a task")?,
                    _ => {}
                }
            }
            for wait in &primitive.waits {
                let waited = words::span(view.since(wait.since));
                write!(f, "\n  {}, for {waited}", names.wait(wait))?;
                match words::wake_up(view, wait) {
                    Some(wake_up) => write!(f, "; it {wake_up}")?,
                    None if wait.detail.way_out != WayOut::None => {
                        f.write_str(", with a way out")?
                    }
                    None => {}
                }
            }
        }
        (self.problems.iter().chain(&self.suspects)).try_for_each(|it| write!(f, "\n\n{it}"))
    }
}

impl_debug!(Report, |self| {
    waits: self.view.waits().count(),
    problems: self.problems,
    suspects: self.suspects,
    ..
});
