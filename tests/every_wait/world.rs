//! An executor that is stepped by hand, and checks what holds for every wait as it goes.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::task::{Poll, Waker};

use crate::common::{OnDrop, forget, waker_fn};
use crate::subject::{Held, Kind, Promise, Sleeper, Subject};
use crate::waiting::{Ending, Pinned, Waiting};

pub type NewSubject = fn() -> Box<dyn Subject>;

/// What a task's wakers do besides marking it as woken.
#[derive(Clone, Copy)]
pub struct Hooks {
    pub on_wake: fn(),
    pub on_drop: fn(),
}

/// The payload of a waker's panic.
pub struct FromWaker;

struct Task {
    sleeper: Sleeper,
    /// `None` once forgotten.
    waiting: Option<Waiting>,
    polled: bool,
    /// Shared with the latest waker, and set at first.
    woken: Arc<AtomicBool>,
    /// The same flags of earlier wakers.
    retired: Vec<Arc<AtomicBool>>,
    /// Not kept if it has hooks, so that the primitive drops the last clone.
    waker: Option<Waker>,
    hooks: Option<Hooks>,
}

impl Task {
    fn is_woken(&self) -> bool {
        self.woken.load(SeqCst)
    }

    fn make_waker(&self) -> Waker {
        let (woken, hooks) = (self.woken.clone(), self.hooks);
        let on_drop = hooks.map(|hooks| OnDrop::new(hooks.on_drop));
        waker_fn(move || {
            let _owned = &on_drop;
            woken.store(true, SeqCst);
            hooks.inspect(|hooks| (hooks.on_wake)());
        })
    }

    fn old_wakers(&self) -> usize {
        assert!(
            !self.retired.iter().any(|old| old.load(SeqCst)),
            "an old waker was woken"
        );
        self.retired
            .iter()
            .map(|old| Arc::strong_count(old) - 1)
            .sum()
    }

    fn discard(mut self) {
        (self.waiting, self.waker) = (None, None);
        let clones = Arc::strong_count(&self.woken) - 1 + self.old_wakers();
        assert_eq!(clones, 0, "a dropped {:?} keeps a waker", self.sleeper);
    }
}

/// One subject and the tasks that wait on it. An index counts only tasks that are not forgotten.
pub struct World {
    /// Those that have been polled are in order of first poll.
    tasks: Vec<Task>,
    held: Vec<Box<dyn Any>>,
    pub subject: &'static dyn Subject,
    pub completed: usize,
    /// Sees each wait between its end and its drop.
    pub on_end: fn(&mut Waiting),
    /// Whether a wait whose poll unwinds from a waker is polled on, unless it is terminated.
    pub catches_wakers: bool,
    /// Runs each poll of a wait, for instance in a tokio task.
    pub around_poll: fn(&mut dyn FnMut()),
    /// The polls that left their wait pending and woken.
    pub yields: usize,
    new: NewSubject,
    _owner: Pinned<dyn Subject>,
}

impl World {
    pub fn new(new: NewSubject) -> Self {
        let (_owner, subject) = Pinned::lend(new());
        Self {
            tasks: Vec::new(),
            held: Vec::new(),
            subject,
            completed: 0,
            on_end: |_| {},
            catches_wakers: false,
            around_poll: |poll| poll(),
            yields: 0,
            new,
            _owner,
        }
    }

    /// A new world in which waits of `kind` must queue.
    pub fn blocked(new: NewSubject, kind: Kind) -> Self {
        let mut world = Self::new(new);
        world.keep(world.subject.block(kind));
        world
    }

    /// The same, for another subject of this world's type.
    pub fn twin(&self, kind: Kind) -> Self {
        Self::blocked(self.new, kind)
    }

    pub fn tasks(&self) -> usize {
        self.live().count()
    }

    pub fn is_woken(&self, index: usize) -> bool {
        self.tasks[self.position(index)].is_woken()
    }

    /// How many wakers that a task has replaced are still stored.
    pub fn old_wakers(&self, index: usize) -> usize {
        self.tasks[self.position(index)].old_wakers()
    }

    fn live(&self) -> impl Iterator<Item = usize> {
        (0..self.tasks.len()).filter(|&position| self.tasks[position].waiting.is_some())
    }

    fn position(&self, index: usize) -> usize {
        self.live().nth(index).expect("there is no such task")
    }

    pub fn keep(&mut self, held: Held) {
        self.held.extend(held);
    }

    /// Drops one of the things held, and says whether there was any.
    pub fn release(&mut self, choice: usize) -> bool {
        let index = choice.checked_rem(self.held.len());
        index.map(|index| self.held.remove(index)).is_some()
    }

    /// Takes all that is held, for a release from elsewhere.
    pub fn take_held(&mut self) -> Vec<Box<dyn Any>> {
        std::mem::take(&mut self.held)
    }

    /// Adds a task without polling it, and returns its index.
    pub fn spawn(&mut self, kind: Kind, waiting: Waiting, hooks: Option<Hooks>) -> usize {
        let stamp = waiting.stamp;
        self.tasks.push(Task {
            sleeper: Sleeper { kind, stamp },
            waiting: Some(waiting),
            polled: false,
            woken: Arc::new(true.into()),
            retired: Vec::new(),
            waker: None,
            hooks,
        });
        self.tasks() - 1
    }

    /// Polls a task, and says whether it ended.
    pub fn poll(&mut self, index: usize) -> bool {
        // Taken out, so that a task whose poll panics is dropped, as on any executor.
        let mut position = self.position(index);
        let mut task = self.tasks.remove(position);
        if !std::mem::replace(&mut task.polled, true) {
            position = self.tasks.len();
        }
        task.woken.store(false, SeqCst);
        let waker = task.waker.take().unwrap_or_else(|| task.make_waker());
        let waiting = task.waiting.as_mut().unwrap();
        assert!(!waiting.is_terminated());
        let (around_poll, mut poll) = (self.around_poll, Poll::Pending);
        let run = || around_poll(&mut || poll = waiting.poll(&waker));
        let poll = match catch_unwind(AssertUnwindSafe(run)) {
            Ok(()) => poll,
            Err(panic) if !self.catches_wakers || !panic.is::<FromWaker>() => resume_unwind(panic),
            Err(_) if waiting.is_terminated() => {
                drop(waker);
                (waiting.on_unwound)();
                (self.on_end)(waiting);
                task.discard();
                return true;
            }
            Err(_) => waiting.poll(&waker),
        };
        task.waker = task.hooks.is_none().then_some(waker);
        let Poll::Ready(ending) = poll else {
            self.yields += usize::from(task.is_woken());
            self.tasks.insert(position, task);
            return false;
        };
        self.end(position, task, ending);
        true
    }

    pub fn poll_with_new_waker(&mut self, index: usize) -> bool {
        let position = self.position(index);
        let task = &mut self.tasks[position];
        task.waker = None;
        task.woken.store(false, SeqCst);
        task.retired.push(std::mem::take(&mut task.woken));
        self.poll(index)
    }

    /// Cancels a task, and says whether it expired.
    pub fn cancel(&mut self, index: usize) -> bool {
        let position = self.position(index);
        let mut task = self.tasks.remove(position);
        let ending = task.waiting.as_mut().unwrap().cancel();
        let expired = ending.expired;
        let position = if task.polled {
            position
        } else {
            self.tasks.len()
        };
        self.end(position, task, ending);
        expired
    }

    fn end(&mut self, position: usize, mut task: Task, ending: Ending) {
        if !ending.expired && self.subject.promise() == Promise::StrictOrder {
            let overtaken = self.tasks[..position].iter().find(|t| !t.is_woken());
            assert!(overtaken.is_none(), "{:?} overtook", task.sleeper);
        }
        self.completed += usize::from(!ending.expired);
        self.keep(ending.held);
        let waiting = task.waiting.as_mut().unwrap();
        assert!(waiting.is_terminated());
        (self.on_end)(waiting);
        task.discard();
    }

    pub fn drop_task(&mut self, index: usize) {
        self.tasks.remove(self.position(index)).discard();
    }

    pub fn forget(&mut self, index: usize) {
        let position = self.position(index);
        forget(self.tasks[position].waiting.take());
    }

    fn run_woken(&mut self) {
        for _ in 0..100_000 {
            match (0..self.tasks()).find(|&index| self.is_woken(index)) {
                Some(index) => self.poll(index),
                None if self.subject.run_own_task() => true,
                None => return,
            };
        }
        panic!("the tasks wake each other for ever");
    }

    /// Runs all who are woken, and then audits. Says whether it could: a forgotten task that is
    /// woken may hold anybody up, unless the subject promises otherwise.
    pub fn settle(&mut self) -> bool {
        self.run_woken();
        let dormant = self.tasks.iter().any(Task::is_woken);
        if dormant && self.subject.promise() != Promise::DormantWaitersOwnNothing {
            return false;
        }
        while dormant && (0..self.tasks()).any(|i| self.poll(i) || self.is_woken(i)) {
            self.run_woken();
        }
        let counts = |task: &&Task| !dormant || task.waiting.is_some();
        let tasks = || self.tasks.iter().filter(counts);
        (self.subject).audit(&Vec::from_iter(tasks().map(|task| task.sleeper)));
        assert!(!tasks().any(Task::is_woken), "the audit woke a sleeper");
        true
    }

    /// Releases and feeds until every task has completed, auditing all the way.
    pub fn drain(&mut self) {
        for _ in 0..1000 {
            let audited = self.settle();
            if self.release(0) {
                continue;
            } else if self.tasks() == 0 {
                return;
            } else if audited && self.tasks() == self.tasks.len() {
                self.keep(self.subject.feed(self.tasks[0].sleeper.kind));
            } else {
                // It may be waiting behind one that was forgotten.
                self.drop_task(0);
            }
        }
        panic!("{:?} never completes", self.tasks[0].sleeper);
    }
}
