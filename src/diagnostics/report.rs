//! The full report, as text and as a graph.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::time::Duration;
use std::collections::HashSet;

use super::cycles::{self, Trust};
use super::futurelocks;
use super::page::Serial;
use super::problem::Problem;
use super::record::Party;
use super::view::{Cause, View, Wait};
use super::words::{self, Names};

/// Every wait in the process at one moment, from [`snapshot`](super::snapshot).
///
/// It displays as a list of the primitives that are waited for, each with its holders and waiters,
/// followed by the [problems](Report::problems). The wording is for people, and may change.
#[derive(Clone)]
pub struct Report {
    view: View,
    names: Names,
    problems: Vec<Problem>,
}

impl Report {
    pub(super) fn take(age: Duration) -> Self {
        let view = View::take(age);
        let names = Names::of(&view);
        let cycles = cycles::find(&view, Trust::Borrowed);
        let cycles = cycles.iter().map(|c| Problem::of_cycle(&view, &names, c));
        let futurelocks = (view.primitives.iter())
            .filter_map(|primitive| futurelocks::find(&view, primitive))
            .map(|found| Problem::of_futurelock(&view, &names, &found));
        let problems = cycles.chain(futurelocks).collect();
        Self {
            view,
            names,
            problems,
        }
    }

    /// The stalls, each once. Those who merely wait behind a cycle are not part of it.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// The wait-for graph in Graphviz's DOT language.
    ///
    /// An arrow leads from a task or thread to the primitive that it waits for, and from there to
    /// each holder. Those of problems are red, and that of a waiter that was woken is dashed.
    pub fn to_dot(&self) -> String {
        let Self {
            view,
            names,
            problems,
        } = self;
        let causes = problems
            .iter()
            .flat_map(|p| &p.causes)
            .map(|(wait, _)| wait);
        let involved = causes.chain(problems.iter().flat_map(|p| &p.others));
        let involved = HashSet::<Serial>::from_iter(involved.copied());
        let arrow = |from: &str, to: &str, label: String, serial, style: &str| {
            let label = label.replace('\\', "\\\\").replace('"', "\\\"");
            let color = if involved.contains(&serial) {
                ", color=red"
            } else {
                ""
            };
            format!("  \"{from}\" -> \"{to}\" [label=\"{label}\"{color}{style}];\n")
        };
        let mut dot = String::from("digraph waits {\n");
        for primitive in &view.primitives {
            let name = names.resource(primitive.resource);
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

    pub(super) fn waits(&self) -> impl Iterator<Item = Cause> {
        self.view.waits().map(Wait::cause)
    }

    /// The cycles that there would be if every guard were with the party that took it.
    fn doubtful_cycles(&self) -> Vec<Problem> {
        let known = HashSet::<&Cause>::from_iter(self.problems.iter().flat_map(|p| &p.causes));
        (cycles::find(&self.view, Trust::Owned).iter())
            .filter(|cycle| !cycle.iter().any(|(wait, _)| known.contains(&wait.cause())))
            .map(|cycle| Problem::of_cycle(&self.view, &self.names, cycle))
            .collect()
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            view,
            names,
            problems,
        } = self;
        let waits = words::count(view.waits().count(), "wait");
        write!(f, "{waits}, {}", words::count(problems.len(), "problem"))?;
        for primitive in &view.primitives {
            write!(f, "\n\n{}", names.resource(primitive.resource))?;
            for hold in &primitive.holds {
                write!(f, "\n  {}", names.hold(hold))?;
                match (hold.detail.is_owned, hold.party, hold.driver) {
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
                    None if wait.detail.has_way_out => f.write_str(", with a way out")?,
                    None => {}
                }
            }
        }
        for problem in problems {
            write!(f, "\n\n{problem}")?;
        }
        for cycle in self.doubtful_cycles() {
            let doubt = "no problem if a guard below was handed on, permits will be added,\n\
                         or a message or signal ends one of these waits";
            write!(f, "\n\n{doubt}; otherwise a\n{cycle}")?;
        }
        Ok(())
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Report")
            .field("waits", &self.view.waits().count())
            .field("problems", &self.problems)
            .finish_non_exhaustive()
    }
}
