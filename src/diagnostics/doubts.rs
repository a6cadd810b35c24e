//! What keeps a cycle from being certain, and which cycles are the shape of a healthy program.

use alloc::vec::Vec;
use core::sync::atomic::Ordering::Relaxed;
use std::collections::HashSet;

use super::cycles::{Cycle, Search};
use super::record::{Drive, Party, Record, WayOut};
use super::view::{Primitive, View};
use super::{latest::self_woken, need::Need, site};

/// Why a cycle is only a suspect: what follows "no problem if".
pub(super) type Doubt = &'static str;
const MOVED: Doubt = "a guard below was handed on";
const SIGNAL: Doubt = "a message or signal ends one of these waits";
pub(super) const PERMITS: Doubt = "permits will be added";
pub(super) const ENDS: Doubt = "another holder of a channel's end sends or receives";
pub(super) const UNREAD: Doubt = "the receivers, which nobody has used yet, are with other tasks";

/// The waits whose end may move their party on. The search for suspects assumes that no signal
/// comes, and takes a receive beside another kind of wait for such a signal.
pub(super) fn waits_that_count(view: &View, search: Search) -> Vec<&Record> {
    let busy = view.waits().filter(|wait| !wait.may_be_a_signal());
    let busy = HashSet::<_>::from_iter(busy.map(|wait| (wait.party, wait.branch)));
    let counts = |wait: &&Record| {
        // A party that has run since, and left this wake-up alone, will not be moved by it.
        let is_ignored = |at| view.has_run_since(wait.party, at) && view.is_old(at);
        let is_signal = wait.may_be_a_signal()
            && (wait.need == Need::Event || busy.contains(&(wait.party, wait.branch)));
        wait.party != Party::Unknown
            && !wait.woken_at().is_some_and(is_ignored)
            && !(is_signal && search == Search::Suspects)
    };
    view.waits().filter(counts).collect()
}

/// Whether a signal may end `wait`, or another wait of its party.
pub(super) fn of_wait(view: &View, wait: &Record) -> Option<Doubt> {
    let signals = view.parties[&wait.party].signals - usize::from(wait.may_be_a_signal());
    (wait.way_out == WayOut::Signal || signals > 0).then_some(SIGNAL)
}

/// Another crate's `select!` leaves no record, but it polls from before its arms, whereas an `.await`
/// follows its operand. A call whose wait is also polled elsewhere is a function's result, and no arm.
pub(super) fn way_out_by_poller(wait: &Record, guards: &[Record]) -> Option<WayOut> {
    let (made, polled) = (wait.site, wait.driver.site?);
    let is_returned = |guard: &Record| guard.site == made && guard.driver.site != Some(polled);
    let is_before = made.is_some_and(|made| made.file() == polled.file() && polled < made);
    let is_arm = is_before && wait.driver.kind == Drive::Poll && !guards.iter().any(is_returned);
    site::way_out_of_adapter(polled).or(is_arm.then_some(WayOut::Signal))
}

/// Whether `guard` may have left the party that took it and now makes `wait`.
pub(super) fn of_guard(guard: &Record, wait: &Record) -> Option<Doubt> {
    // A `try_*` has no waker to say which task or branch called it. That does not matter if the
    // whole thread blocks, or in an object, which runs one request at a time.
    let is_taker_unknown = guard.driver.kind == Drive::None
        && !wait.is_blocking()
        && !matches!(guard.party, Party::Object(_));
    // If an executor polled the wait as a whole task, a new task may have that task's address.
    let may_be_an_output = matches!(guard.party, Party::Waker(_))
        && (guard.resource == wait.resource && guard.site != wait.site)
        && (guard.site.zip(guard.driver.site)).is_some_and(|(made, at)| made.file() != at.file());
    (guard.may_move || is_taker_unknown || may_be_an_output).then_some(MOVED)
}

/// Whether nothing shows that `guard` is with other code than that which began `wait`.
pub(super) fn is_kept_during(guard: &Record, wait: &Record) -> bool {
    /// Two live waits for locks are at least this far apart. Successive ones in a function overlap.
    const APART: usize = size_of::<[usize; 8]>();
    // Two copies of the same code, side by side in a `join!` or a `join_all`.
    let (first, second) = (guard.driver, wait.driver);
    let are_copies = first.stack == second.stack && first.future.abs_diff(second.future) >= APART;
    // A loop that comes back for another owned guard has handed the last one out.
    let is_handed_out = guard.may_move && guard.resource == wait.resource;
    // A computation is held up only by the waits inside it, and not by those in a `join!` with it.
    let is_cell = guard.resource == wait.resource && wait.label.path().contains("once_cell");
    let is_beside = (guard.need == Need::Value || is_cell) && second.depth <= first.depth;
    // Code that takes or uses a guard while its party waits is another task, or another branch.
    let is_at_rest = guard.is_steady && guard.since.max(guard.last_used) < wait.since;
    is_at_rest && !is_beside && !(guard.site == wait.site && (are_copies || is_handed_out))
}

/// Whether the waits for `need` on `channel` depend on its other end.
pub(super) fn awaits_other_end(channel: &Primitive, need: Need) -> bool {
    let queued = || channel.waits.iter().filter(|it| it.woken_at().is_none());
    let has_wait = |needs: &[Need]| queued().any(|wait| needs.contains(&wait.need));
    // If both ends wait, then the room is reserved, or taken by a broadcast's slowest receiver.
    let both_wait = has_wait(&[Need::Message]) && has_wait(&[Need::Room, Need::Slot]);
    // Idle workers that share a receiver through a lock wait behind the one that has it.
    let is_pool = need == Need::Message && channel.ends_for(Need::Room).any(|end| end.may_move);
    !both_wait && !is_pool
}

/// The parties that wait to send to channels that nobody has ever received from, provided that
/// several parties wait on several such channels. A single one only has a consumer that is late.
pub(super) fn senders_to_unread_channels(view: &View) -> Vec<Party> {
    let unread = view.primitives.iter().filter(|each| each.is_unread());
    let sends = (unread.flat_map(|each| &each.waits)).filter(|wait| !wait.may_be_a_signal());
    let sends = Vec::from_iter(sends.map(|wait| (wait.party, wait.resource)));
    let differs = |send: &(_, _)| send.0 != sends[0].0 && send.1 != sends[0].1;
    let are_several = sends.iter().any(differs);
    (sends.iter().filter(|_| are_several).map(|send| send.0)).collect()
}

/// Whether `cycle` has the shape of a program that is at work, or waits for some.
pub(super) fn is_healthy(view: &View, cycle: &Cycle<'_>) -> bool {
    let waits = || cycle.waits.iter().copied();
    if waits().all(|wait| wait.need == Need::Message) {
        // Tasks that wait for each other's messages look like a dispatcher and its idle workers: one
        // may also await a socket, which has no record. A blocked thread awaits nothing else.
        let may_have_other_input = !cycle.is_alone() && !waits().all(Record::is_blocking);
        let is_event_loop = waits().any(|wait| view.parties[&wait.party].waits > 1);
        let members = HashSet::<Party>::from_iter(waits().map(|wait| wait.party));
        let channels = HashSet::<_>::from_iter(waits().map(|wait| wait.resource));
        let mut senders = (channels.iter()).flat_map(|&it| view[it].ends_for(Need::Message));
        let has_other_sender = senders.any(|end| end.may_move || !members.contains(&end.party));
        if may_have_other_input || is_event_loop || has_other_sender {
            return true;
        }
    }
    // A task that seems to wait for itself has another branch at work if it is still being polled,
    // or if it has woken its own wait on that channel before.
    let is_running = |wait: &Record| {
        let is_on_channel = matches!(wait.need, Need::Message | Need::Room | Need::Slot);
        !wait.is_blocking() && !view.is_old(wait.last_used)
            || is_on_channel && self_woken(wait.resource).load(Relaxed) == wait.resource.number
    };
    // A task that waits for nothing but the owned permits that it took is a limiter.
    let is_limiter = waits().all(|wait| wait.need.permits() > 0)
        && (cycle.guards.iter()).all(|guard| guard.may_move && guard.need.permits() > 0);
    cycle.is_alone() && (is_limiter || waits().any(is_running))
}
