//! What keeps a cycle from being certain, and which cycles are the shape of a healthy program.

use alloc::vec::Vec;
use std::collections::HashSet;

use super::cycles::{Cycle, Search};
use super::latest;
use super::need::Need;
use super::record::{Drive, Party, WayOut};
use super::site;
use super::view::{Hold, Primitive, View, Wait};

/// Why a cycle is only a suspect: what follows "no problem if".
pub(super) type Doubt = &'static str;
const MOVED: Doubt = "a guard below was handed on";
const SIGNAL: Doubt = "a message or signal ends one of these waits";
pub(super) const PERMITS: Doubt = "permits will be added";
pub(super) const ENDS: Doubt = "another holder of a channel's end sends or receives";
pub(super) const UNREAD: Doubt = "the receivers, which nobody has used yet, are with other tasks";

/// The waits whose end may move their party on. The search for suspects assumes that no signal
/// comes, and takes a receive beside another kind of wait for such a signal.
pub(super) fn waits_that_count(view: &View, search: Search) -> Vec<&Wait> {
    let busy = view.waits().filter(|wait| !wait.may_be_a_signal());
    let busy = HashSet::<_>::from_iter(busy.map(|wait| (wait.party, wait.branch)));
    let counts = |wait: &&Wait| {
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
pub(super) fn of_wait(view: &View, wait: &Wait) -> Option<Doubt> {
    let signals = view.party(wait.party).signals - usize::from(wait.may_be_a_signal());
    (wait.detail.way_out == WayOut::Signal || signals > 0).then_some(SIGNAL)
}

/// Whether nothing shows that `hold` is with other code than that which began `wait`.
pub(super) fn is_kept_during(hold: &Hold, wait: &Wait) -> bool {
    /// No two waits for locks are closer. One after another in the same function, they overlap.
    const APART: usize = size_of::<[usize; 8]>();
    // Two copies of the same code, side by side in a `join!` or a `join_all`.
    let are_twins = (hold.driver.zip(wait.driver)).is_some_and(|(first, second)| {
        first.stack == second.stack && first.future.abs_diff(second.future) >= APART
    });
    // A loop that comes back for another owned guard has handed the last one out.
    let is_handed_out = hold.detail.is_mobile && hold.resource == wait.resource;
    // A computation is held up only by the waits inside it, and not by those in a `join!` with it.
    let is_cell = hold.resource == wait.resource && wait.detail.label.path().contains("once_cell");
    if (hold.need == Need::Value || is_cell) && wait.depth <= hold.depth {
        return false;
    }
    // Code that takes or uses a guard while its party waits is another task, or another branch.
    let is_at_rest = hold.since.max(hold.detail.used_after) < wait.since;
    hold.is_steady && is_at_rest && !(hold.site == wait.site && (are_twins || is_handed_out))
}

/// Whether `hold` may have left the party that took it and now makes `wait`.
pub(super) fn of_guard(hold: &Hold, wait: &Wait) -> Option<Doubt> {
    let may_have_left = match (hold.party, hold.driver, hold.site) {
        (Party::Object(_), None, _) => false,
        // A `try_*` has no waker to say which task or branch called it, unless its thread blocks.
        (_, None, _) => !wait.is_blocking(),
        // If an executor polled the wait as a whole task, the guard was that task's output, and
        // this is a new task that has the old one's address.
        (Party::Waker(_), Some(driver), Some(made)) if hold.resource == wait.resource => {
            hold.site != wait.site && made.file() != driver.site.file()
        }
        _ => false,
    };
    (hold.detail.is_mobile || may_have_left).then_some(MOVED)
}

/// Whether the waits for `need` on `channel` depend on its other end.
pub(super) fn waits_for_other_end(channel: &Primitive, need: Need) -> bool {
    let queued = || channel.waits.iter().filter(|it| it.woken_at().is_none());
    let has_wait = |needs: &[Need]| queued().any(|wait| needs.contains(&wait.need));
    // If both ends wait, then the room is reserved, or taken by a broadcast's slowest receiver.
    let both_wait = has_wait(&[Need::Message]) && has_wait(&[Need::Room, Need::Slot]);
    // Idle workers that share a receiver through a lock wait behind the one that has it.
    let is_pool = need == Need::Message && channel.ends_for(Need::Room).any(|e| e.detail.is_mobile);
    !both_wait && !is_pool
}

/// Whether `party` waits for nothing but input, and may have inputs that have no record.
pub(super) fn is_idle(view: &View, party: Party) -> bool {
    let party = view.party(party);
    party.signals == party.waits && (party.waits > 1 || party.may_select)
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
    let is_receive = |wait: &Wait| wait.need == Need::Message;
    if cycle.waits().all(is_receive) {
        // Tasks that only wait for messages are idle, unless they themselves have all the senders.
        let members = HashSet::<Party>::from_iter(cycle.waits().map(|wait| wait.party));
        let channels = HashSet::<_>::from_iter(cycle.waits().map(|wait| wait.resource));
        let channels = channels.iter().map(|&channel| view.primitive(channel));
        let mut senders = channels.flat_map(|channel| channel.ends_for(Need::Message));
        if senders.any(|end| end.detail.is_mobile || !members.contains(&end.party)) {
            return true;
        }
    }
    // A task that seems to wait for itself has another branch at work if it is still being polled,
    // or if it has woken its own wait on that channel before.
    let is_running = |wait: &Wait| {
        let is_on_channel = matches!(wait.need, Need::Message | Need::Room | Need::Slot);
        !wait.is_blocking() && !view.is_old(wait.detail.polled)
            || is_on_channel && latest::has_woken_itself(wait.resource)
    };
    // A task that waits for nothing but the owned permits that it took is a limiter.
    let is_limiter = cycle.waits().all(|wait| wait.need.permits() > 0)
        && (cycle.holds()).all(|hold| hold.detail.is_mobile && hold.need.permits() > 0);
    cycle.is_alone() && (is_limiter || cycle.waits().any(is_running))
}

/// What may end `wait` early, going by the code that polls it.
///
/// A macro such as `tokio::select!` polls from where it begins, which is before the calls in its
/// arms. An `.await` is before its call only if a function returns the wait, and such a function
/// shows itself by being awaited in another place too.
pub(super) fn way_out_by_poller(wait: &Wait, holds: &[Hold]) -> WayOut {
    let driver = wait.driver.filter(|driver| driver.kind == Drive::Poll);
    let (Some(made), Some(driver)) = (wait.site, driver) else {
        return WayOut::None;
    };
    let polled = driver.site;
    if site::is_ours(polled) || made.file() != polled.file() {
        return site::way_out_of_adapter(polled);
    }
    let is_elsewhere = |hold: &Hold| hold.driver.is_some_and(|other| other.site != polled);
    let is_returned = || holds.iter().any(|h| h.site == wait.site && is_elsewhere(h));
    if (polled.line(), polled.column()) < (made.line(), made.column()) && !is_returned() {
        return WayOut::Signal;
    }
    WayOut::None
}
