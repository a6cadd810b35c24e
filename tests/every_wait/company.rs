//! Situations in which a wait shares its task with other futures, and tokio's budget with them.
//! Like the other hazards, each gets a new world in which `kind` must queue.

use std::cell::Cell;
use std::future::{pending, poll_fn, ready};
use std::rc::Rc;
use std::task::Poll;

use futures::stream::{FuturesUnordered, StreamExt};

use crate::common::{
    Layer, Task, WHOLE_BUDGET, nested, spend_budget, with_budget_spent, with_whole_budget,
};
use crate::hazards::{make, queue, queue_some, wake_one};
use crate::subject::{Kind, Promise};
use crate::waiting::Waiting;
use crate::world::World;

/// How often a wait that is no signal may be refused for lack of budget.
const REFUSALS: usize = 2;

/// The other future is polled first, so no poll of a wait ever finds budget.
pub fn it_ends_beside_a_future_that_spends_the_whole_budget(world: &mut World, kind: Kind) {
    world.around_poll = |poll| with_budget_spent(poll);
    let count = queue_some(world, kind, 3, None);
    world.drain();
    assert_eq!(world.completed, count);
    assert!(world.yields <= count * (REFUSALS + 1), "{}", world.yields);
}

/// A loop polls the wait, and runs a job whenever the wait is pending. The jobs are always ready, so
/// the task never yields, and each refusal lets one more job run after the wait could have ended.
pub fn it_is_seen_when_polled_first_beside_ready_work(world: &mut World, kind: Kind) {
    let left_to_the_jobs = with_whole_budget(|| {
        queue(world, kind, None);
        assert!((0..1000).all(|_| !world.poll(0)));
        spend_budget()
    });
    assert_eq!(left_to_the_jobs, WHOLE_BUDGET);

    world.around_poll = |poll| with_budget_spent(poll);
    world.drain();
    let most_late_jobs = if world.subject.is_signal(kind) {
        0
    } else {
        REFUSALS
    };
    assert_eq!(world.completed, 1);
    assert!(world.yields <= most_late_jobs, "{}", world.yields);
}

/// The wait is at the bottom of 200 waits that each run the next as their future.
pub fn it_ends_when_nested_200_deep(world: &mut World, kind: Kind) {
    let waiting = make(world, kind).inside(|wait| async {
        let ending = Rc::new(Cell::new(None));
        let slot = ending.clone();
        let layers = Layer::ALL.into_iter().cycle().take(200);
        nested(layers, async move { slot.set(Some(wait.await)) }).await;
        ending.take().expect("a layer ended before the wait")
    });
    world.around_poll = |poll| with_whole_budget(poll);
    let task = world.spawn(kind, waiting, None);
    assert!(!world.poll(task));
    world.drain();
    assert_eq!((world.completed, world.yields), (1, 0));
}

/// Leaves a waiter dormant. Then, round after round, makes a wait, feeds it and polls it for as long
/// as it wakes itself. Returns how many completed after the dormant waiter had time to raise a claim.
fn late_wins(world: &mut World, kind: Kind, prepare: fn(Waiting) -> Waiting) -> usize {
    /// More than any primitive lets its waiters be overtaken.
    const EARLY_ROUNDS: usize = 260;
    const LATE_ROUNDS: usize = 400;

    queue(world, kind, None);
    let mut play = |rounds| {
        for _ in 0..rounds {
            let waiting = world.subject.wait(kind);
            world.keep(world.subject.feed(kind));
            while world.release(0) {}
            let Some(waiting) = waiting else { continue };
            let task = world.spawn(kind, prepare(waiting), None);
            while !world.poll(task) {
                if !world.is_woken(task) {
                    world.drop_task(task);
                    break;
                }
            }
        }
        world.completed
    };
    let early_wins = play(EARLY_ROUNDS);
    let late_wins = play(LATE_ROUNDS) - early_wins;
    world.drop_task(0);
    late_wins
}

/// The wait is the first arm of a biased select whose other arm is always ready. Where the dormant
/// waiter holds up a plain wait it holds up the arm too, so a twin world of plain waits sets the bar.
pub fn as_an_arm_it_gets_its_share_behind_a_dormant_waiter(world: &mut World, kind: Kind) {
    let mut twin = world.twin(kind);
    let plain = late_wins(&mut twin, kind, |waiting| waiting);
    twin.drain();
    let as_arm = late_wins(world, kind, |waiting| waiting.against(ready(())));
    if twin.subject.layout(kind) == world.subject.layout(kind) {
        // Through `select::stop` an arm yields to each claim 255 times, and then barges 64 times.
        assert!(as_arm * 8 >= plain, "{as_arm} wins, and {plain} when plain");
    }
    assert!(plain > 0 || world.subject.promise() != Promise::DormantWaitersOwnNothing);
}

/// The other arm is never ready, so the select queues behind the dormant waiter.
pub fn as_an_arm_it_is_served_once_a_dormant_waiter_is_dropped(world: &mut World, kind: Kind) {
    let has_room_for_two = world.subject.crowd(kind) > 1;
    if has_room_for_two {
        queue(world, kind, None);
    }
    let task = world.spawn(kind, make(world, kind).against(pending()), None);
    assert!(!world.poll(task));
    if has_room_for_two {
        wake_one(world, kind);
        world.drop_task(0);
    }
    world.drain();
    assert_eq!(world.completed, 1);
}

/// A subject's other kinds get 2,000 waits, which keeps the suite quick and still shows a
/// quadratic count of polls.
pub fn twenty_thousand_in_one_task_take_a_few_polls_each(world: &mut World, kind: Kind) {
    let subject = world.subject;
    let count = match subject.crowd(kind) {
        few @ ..10 => few,
        _ if kind == subject.kinds()[0] => 20_000,
        _ => 2_000,
    };
    let polls = Cell::new(0);
    let mut waits = FuturesUnordered::new();
    for _ in 0..count {
        let (mut waiting, polls) = (make(world, kind), &polls);
        waits.push(poll_fn(move |cx| {
            polls.set(polls.get() + 1);
            waiting
                .poll(cx.waker())
                .map(|ending| assert!(!ending.expired))
        }));
        // A wait on a condition holds the lock until its first poll, and the next one needs it.
        while let Poll::Ready(Some(())) = Task::new(waits.next()).poll() {}
    }

    polls.set(0);
    let mut task = Task::new(waits.count());
    subject.admit(kind, count);
    let mut feeds = 0..2 * count + 10;
    while with_whole_budget(|| task.poll()).is_pending() {
        if !task.is_woken() && !world.release(0) && !subject.run_own_task() {
            assert!(feeds.next().is_some(), "the waits never complete");
            world.keep(subject.feed(kind));
        }
    }
    assert!(polls.get() <= count * (REFUSALS + 2), "{}", polls.get());
}
