//! Seeded schedules of everything that can happen to a wait.

use std::env;

use fastrand::Rng;

use crate::subject::Kind;
use crate::world::{NewSubject, World};

const MOST_TASKS: usize = 7;

fn setting(name: &str) -> Option<u64> {
    let parse = |text: String| text.replace('_', "").parse().expect("not a number");
    env::var(name).ok().map(parse)
}

/// The steps that each subject gets.
pub fn steps() -> u64 {
    setting("WAKELINE_STEPS").unwrap_or(5000)
}

pub fn run(name: &str, new: NewSubject) {
    let first = setting("WAKELINE_SEED").unwrap_or(0);
    let (mut seed, mut done, mut completed) = (first, 0, 0);
    while done < steps() {
        let mut story = Story {
            seed,
            steps: Vec::new(),
        };
        let mut rng = Rng::with_seed(seed);
        let mut world = World::new(new);
        // These end most of the action, so most schedules go without.
        let (forgets, closes) = (rng.u8(..4) == 0, rng.u8(..3) == 0);
        for _ in 0..rng.u8(1..150) {
            let step = match story.steps.last() {
                // Later steps would often make up for a wake-up that was not passed on.
                Some(Step::Drop(_) | Step::Cancel(_)) if rng.bool() => Step::Settle(0),
                _ => Step::choose(&world, &mut rng, forgets, closes),
            };
            story.steps.push(step);
            step.take(&mut world);
        }
        world.drain();
        seed += 1;
        done += story.steps.len() as u64;
        completed += world.completed;
    }
    let schedules = seed - first;
    println!("{name}: {done} steps in {schedules} schedules, {completed} waits completed");
}

/// Tells how a schedule came to fail.
struct Story {
    seed: u64,
    steps: Vec<Step>,
}

impl Drop for Story {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("WAKELINE_SEED={} fails after {:?}", self.seed, self.steps);
        }
    }
}

#[derive(Clone, Copy, Debug)]
enum Step {
    Spawn(Kind),
    SpawnAndPoll(Kind),
    Poll(usize),
    PollWithNewWaker(usize),
    Drop(usize),
    Cancel(usize),
    Forget(usize),
    Release(usize),
    Feed(Kind),
    Close,
    /// Runs all who are woken, audits, and polls one of the sleepers.
    Settle(usize),
}

impl Step {
    fn choose(world: &World, rng: &mut Rng, forgets: bool, closes: bool) -> Self {
        let kind = *rng.choice(world.subject.kinds()).unwrap();
        let woken = Vec::from_iter((0..world.tasks()).filter(|&task| world.is_woken(task)));
        let woken = rng.choice(woken).filter(|_| rng.bool());
        // A task that is woken is rare, and the one with something to lose.
        if let Some(task) = woken.filter(|_| rng.u8(..4) == 0) {
            return Self::Drop(task);
        }
        match (rng.u8(..100), woken.or(rng.choice(0..world.tasks()))) {
            (0..12, Some(task)) => Self::Poll(task),
            (12..20, Some(task)) => Self::PollWithNewWaker(task),
            (20..28, Some(task)) => Self::Drop(task),
            (28..36, Some(task)) => Self::Cancel(task),
            (36..38, Some(task)) if forgets => Self::Forget(task),
            (38, _) if closes => Self::Close,
            (39..52, _) => Self::Release(rng.usize(..60)),
            (52..62, _) => Self::Feed(kind),
            (62..70, _) => Self::Settle(rng.usize(..420)),
            (_, Some(task)) if world.tasks() == MOST_TASKS => Self::Poll(task),
            (70..76, _) => Self::Spawn(kind),
            _ => Self::SpawnAndPoll(kind),
        }
    }

    fn take(self, world: &mut World) {
        let subject = world.subject;
        let mut spawn = |kind| Some(world.spawn(kind, subject.wait(kind)?, None));
        match self {
            Self::Spawn(kind) => _ = spawn(kind),
            Self::SpawnAndPoll(kind) => _ = spawn(kind).map(|task| world.poll(task)),
            Self::Poll(task) => _ = world.poll(task),
            Self::PollWithNewWaker(task) => _ = world.poll_with_new_waker(task),
            Self::Drop(task) => world.drop_task(task),
            Self::Cancel(task) => _ = world.cancel(task),
            Self::Forget(task) => world.forget(task),
            Self::Release(choice) => _ = world.release(choice),
            Self::Feed(kind) => world.keep(subject.feed(kind)),
            Self::Close => subject.close(),
            Self::Settle(choice) => {
                if world.settle() && world.tasks() > 0 {
                    let ended = world.poll(choice % world.tasks());
                    assert!(!ended, "a task was asleep that could proceed");
                }
            }
        }
    }
}
