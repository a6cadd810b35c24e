//! Situations that every wait has to get through. Each gets a new world in which `kind` must queue.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;
use std::task::Waker;
#[cfg(any(feature = "timer", feature = "blocking"))]
use std::time::Duration;

use crate::common::{live_bytes, panic_message, within_deadline};
use crate::subject::{IS_STOPPED, Kind, Subject};
use crate::waiting::Waiting;
use crate::world::{FromWaker, Hooks, NewSubject, World};

/// Runs `hazard` on each wait of a subject, and then sees that the subject is none the worse.
pub fn run(new: NewSubject, hazard: fn(&mut World, Kind)) {
    for &kind in new().kinds() {
        println!("{kind}");
        within_deadline(move || {
            let mut world = World::blocked(new, kind);
            hazard(&mut world, kind);
            world.drain();
        });
    }
}

pub fn make(world: &World, kind: Kind) -> Waiting {
    world.subject.wait(kind).expect("the wait cannot be made")
}

pub fn queue(world: &mut World, kind: Kind, hooks: Option<Hooks>) {
    let task = world.spawn(kind, make(world, kind), hooks);
    assert!(!world.poll(task), "the wait did not have to queue");
}

/// Queues up to `most` waits, and says how many.
pub fn queue_some(world: &mut World, kind: Kind, most: usize, hooks: Option<Hooks>) -> usize {
    let count = world.subject.crowd(kind).min(most);
    (0..count).for_each(|_| queue(world, kind, hooks));
    count
}

/// Releases and feeds, polling nobody, until a task is woken. Returns its index.
pub fn wake_one(world: &mut World, kind: Kind) -> usize {
    for _ in 0..20 {
        if let Some(task) = (0..world.tasks()).find(|&task| world.is_woken(task)) {
            return task;
        }
        if !world.release(0) {
            world.keep(world.subject.feed(kind));
        }
    }
    panic!("nobody is woken");
}

pub fn a_thousand_polls_stay_pending_and_keep_the_place(world: &mut World, kind: Kind) {
    let count = queue_some(world, kind, 2, None);
    for _ in 0..1000 {
        assert!(!world.poll(0));
        assert!(!(0..count).any(|task| world.is_woken(task)));
    }
    assert_eq!(wake_one(world, kind), 0);
}

pub fn a_new_waker_replaces_the_old(world: &mut World, kind: Kind) {
    queue(world, kind, None);
    assert!(!world.poll_with_new_waker(0));
    assert_eq!(world.old_wakers(0), 0);
    world.drain();
    assert_eq!(world.completed, 1);
}

/// The world counts the clones of a waker at every drop.
pub fn a_drop_at_any_stage_frees_the_waker_and_strands_nobody(world: &mut World, kind: Kind) {
    let count = queue_some(world, kind, 4, None);
    if count > 1 {
        world.drop_task(1);
    }
    let woken = wake_one(world, kind);
    world.drop_task(woken);
    world.drain();
    assert_eq!(world.completed, count.saturating_sub(2));
}

thread_local! {
    static TARGET: Cell<Option<(&'static dyn Subject, Kind)>> = const { Cell::new(None) };
    /// How often the hooks may still act.
    static ACTS_LEFT: Cell<usize> = const { Cell::new(0) };
}

fn may_act() -> bool {
    ACTS_LEFT.replace(ACTS_LEFT.get().saturating_sub(1)) > 0
}

/// Queues on the subject and leaves again, which takes whatever locks it has.
fn call_back() {
    let (subject, kind) = TARGET.get().unwrap();
    if let Some(mut waiting) = may_act().then(|| subject.wait(kind)).flatten() {
        drop(waiting.poll(Waker::noop()));
    }
}

fn call_back_during(world: &mut World, kind: Kind, event: impl FnOnce(&mut World)) {
    let (on_wake, on_drop) = (call_back, call_back);
    TARGET.set(Some((world.subject, kind)));
    queue_some(world, kind, 3, Some(Hooks { on_wake, on_drop }));
    ACTS_LEFT.set(20);
    event(world);
    world.drain();
    assert!(ACTS_LEFT.get() < 20, "no waker was woken or dropped");
}

pub fn wakers_call_back_in_on_release(world: &mut World, kind: Kind) {
    call_back_during(world, kind, World::drain);
}

pub fn wakers_call_back_in_on_close(world: &mut World, kind: Kind) {
    call_back_during(world, kind, |world| world.subject.close());
}

pub fn wakers_call_back_in_on_re_poll(world: &mut World, kind: Kind) {
    call_back_during(world, kind, |world| _ = world.poll_with_new_waker(0));
}

pub fn wakers_call_back_in_on_cancel(world: &mut World, kind: Kind) {
    call_back_during(world, kind, |world| _ = world.cancel(0));
}

pub fn wakers_call_back_in_on_drop(world: &mut World, kind: Kind) {
    call_back_during(world, kind, |world| world.drop_task(0));
}

const PANICS: Hooks = Hooks {
    on_wake: || {
        if may_act() {
            resume_unwind(Box::new(FromWaker));
        }
    },
    on_drop: || {},
};

fn panic_during(world: &mut World, kind: Kind, event: fn(&mut World)) {
    let count = world.subject.crowd(kind);
    for task in 0..count {
        queue(world, kind, (task == 2.min(count - 1)).then_some(PANICS));
    }
    ACTS_LEFT.set(1);
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        event(world);
        world.drain();
    }));
    let panic = outcome.expect_err("the panic was swallowed");
    if !panic.is::<FromWaker>() {
        resume_unwind(panic);
    }
    // The panic may have come out of another task's poll, which ends that task.
    let left = world.tasks() + world.completed;
    world.drain();
    assert!(world.completed == left && left + 1 >= count);
}

pub fn the_third_of_ten_wakers_panics_on_release(world: &mut World, kind: Kind) {
    panic_during(world, kind, World::drain);
}

pub fn the_third_of_ten_wakers_panics_on_close(world: &mut World, kind: Kind) {
    panic_during(world, kind, |world| world.subject.close());
}

/// The subject is used on and then freed, which AddressSanitizer watches.
pub fn a_polled_wait_can_be_forgotten(world: &mut World, kind: Kind) {
    queue_some(world, kind, 3, None);
    world.forget(0);
    world.release(0);
    world.keep(world.subject.feed(kind));
    world.settle();
    world.subject.close();
}

pub fn polling_and_dropping_leaves_the_heap_flat(world: &mut World, kind: Kind) {
    let mut heap_after = |rounds| {
        for _ in 0..rounds {
            world.release(0);
            world.keep(world.subject.block(kind));
            queue(world, kind, None);
            world.drop_task(0);
        }
        live_bytes()
    };
    assert_eq!(heap_after(10), heap_after(crate::schedules::steps() / 10));
}

fn assert_spent(waiting: &mut Waiting) {
    let polled = panic_message(|| waiting.poll(Waker::noop()));
    for message in [polled, panic_message(|| waiting.cancel())] {
        assert!(message.contains("after it had completed"), "{message}");
    }
}

pub fn use_after_completion_panics(world: &mut World, kind: Kind) {
    if !world.subject.stays_ready() {
        world.on_end = assert_spent;
    }
    queue(world, kind, None);
    world.drain();
    assert_eq!(world.completed, 1);
}

pub fn use_after_cancelling_panics(world: &mut World, kind: Kind) {
    world.on_end = assert_spent;
    queue(world, kind, None);
    assert!(world.cancel(0));
}

/// The wait becomes able to complete between its own poll and that of `stop`.
pub fn a_stopped_wait_takes_nothing_new(world: &mut World, kind: Kind) {
    let (subject, held, fed) = (world.subject, world.take_held(), Rc::new(Cell::new(None)));
    let mut waiting = make(world, kind);
    let keep = fed.clone();
    waiting.set_stop(Box::pin(async move {
        if held.is_empty() {
            keep.set(subject.feed(kind));
        }
        drop(held);
        IS_STOPPED.set(true);
    }));
    let task = world.spawn(kind, waiting, None);
    assert!(world.poll(task));
    IS_STOPPED.set(false);
    world.keep(fed.take());
    assert!(world.completed == 0 || subject.can_be_committed(kind));
}

/// Wakers of this kind panic within the polls of every other kind, for as long as those wake any.
pub fn a_wait_that_unwinds_from_a_waker_is_over_or_goes_on(world: &mut World, kind: Kind) {
    world.catches_wakers = true;
    if !world.subject.stays_ready() {
        world.on_end = assert_spent;
    }
    let sleepers = queue_some(world, kind, 2, Some(PANICS));
    for &other in world
        .subject
        .kinds()
        .iter()
        .cycle()
        .take(2 * world.subject.kinds().len())
    {
        if let Some(waiting) = world.subject.wait(other) {
            world.spawn(other, waiting, Some(PANICS));
        }
    }
    let poll_all = |world: &mut World, first| {
        for task in (first..world.tasks()).rev() {
            ACTS_LEFT.set(1);
            world.poll(task);
            ACTS_LEFT.set(0);
        }
    };
    poll_all(world, sleepers);
    for _ in 0..10 {
        if !world.release(0) && world.tasks() > 0 {
            world.keep(world.subject.feed(kind));
        }
        poll_all(world, 0);
    }
}

#[cfg(feature = "timer")]
pub fn a_zero_timeout_tries_once(world: &mut World, kind: Kind) {
    let mut waiting = make(world, kind);
    waiting.set_timeout(Duration::ZERO);
    let task = world.spawn(kind, waiting, None);
    assert!(world.poll(task) && world.completed == 0);
}

#[cfg(feature = "timer")]
pub fn the_longest_timeout_waits(world: &mut World, kind: Kind) {
    let mut waiting = make(world, kind);
    waiting.set_timeout(Duration::MAX);
    let task = world.spawn(kind, waiting, None);
    assert!(!world.poll(task));
    world.drain();
    assert_eq!(world.completed, 1);
}

#[cfg(feature = "blocking")]
pub fn a_blocked_thread_gives_up(world: &mut World, kind: Kind) {
    for after in [Duration::ZERO, Duration::from_micros(500)] {
        assert!(make(world, kind).blocking_timeout(after).expired);
    }
}
