//! The README and the pages under `docs/` that hold code, so that it runs as doctests.

#[cfg(feature = "timer")]
#[doc = include_str!("../README.md")]
mod readme {}

#[cfg(feature = "timer")]
#[doc = include_str!("../docs/cancellation-and-fairness.md")]
mod cancellation_and_fairness {}

#[cfg(feature = "diagnostics")]
#[doc = include_str!("../docs/diagnosing-a-stall.md")]
mod diagnosing_a_stall {}

#[doc = include_str!("../docs/from-async-lock-and-async-channel.md")]
mod from_async_lock_and_async_channel {}

#[cfg(feature = "blocking")]
#[doc = include_str!("../docs/from-threads.md")]
mod from_threads {}

#[doc = include_str!("../docs/from-tokio.md")]
mod from_tokio {}

#[doc = include_str!("../docs/rwlock-policies.md")]
mod rwlock_policies {}

/// The guide's code is not whole programs but excerpts of `examples/chat`, which is compiled and run.
/// This checks that the excerpts, and the lines that the guide's stall report names, match the example.
///
/// ```
/// let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
/// let read = |path: &str| std::fs::read_to_string(root.join(path)).unwrap();
/// let unindent = |text: &str| text.lines().map(str::trim).collect::<Vec<_>>().join("\n");
/// let files = ["main", "paused_clock", "reminder", "server"];
/// let example = unindent(&files.map(|name| read(&format!("examples/chat/{name}.rs"))).concat());
/// let guide = unindent(&read("docs/guide.md"));
///
/// let fence = "`".repeat(3);
/// let blocks: Vec<_> = guide.split(&fence).filter(|block| block.starts_with("rust")).collect();
/// assert!(!blocks.is_empty());
/// for block in blocks {
///     let (_language, code) = block.split_once('\n').unwrap();
///     // A block may join several excerpts, with a blank line between them.
///     for excerpt in code.split("\n\n") {
///         assert!(example.contains(excerpt.trim()), "not in examples/chat:\n{excerpt}");
///     }
/// }
///
/// let reminder = read("examples/chat/reminder.rs");
/// for place in guide.split("reminder.rs:").skip(1) {
///     let number: usize = place.lines().next().unwrap().parse().unwrap();
///     assert!(reminder.lines().nth(number - 1).unwrap().contains("pause.lock()"));
/// }
/// ```
mod guide {}
