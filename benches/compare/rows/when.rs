//! Many tasks that each wait for a state of their own.
//!
//! A turn goes round at random, and an operation is one task getting it and passing it on. `when`
//! wakes that task alone; a condition variable or a watch channel has to wake them all to look.

use std::sync::Arc;

use crate::harness::{BOTH, Entry, Group, Job, Races, Task};

pub fn add(races: &mut Races) {
    let entries = [
        Entry::ours("when", job::<wakeline::Monitor<Turn>>),
        Entry::peer("wakeline notify_all", job::<OurCondvar>),
        Entry::peer("asyncband notify_all", job::<AsyncbandCondvar>),
        Entry::peer("tokio wait_for", job::<tokio::sync::watch::Sender<Turn>>),
    ];
    for tasks in [10, 100, 1_000] {
        let name = format!("{tasks}-waiters");
        races.add(Group::Other, &name, BOTH, tasks, &entries);
    }
}

struct Turn {
    holder: usize,
    tasks: usize,
    left: u64,
    rng: fastrand::Rng,
}

impl Turn {
    fn concerns(&self, task: usize) -> bool {
        self.holder == task || self.left == 0
    }

    /// Passes the turn to another task, unless the game is over.
    fn pass(&mut self, task: usize) -> bool {
        if self.left == 0 {
            return false;
        }
        assert_eq!(self.holder, task, "a task went out of turn");
        self.holder = (task + self.rng.usize(1..self.tasks)) % self.tasks;
        self.left -= 1;
        true
    }
}

trait Table: Send + Sync + 'static {
    fn new(turn: Turn) -> Self;

    /// Takes turns until the game is over, and counts them.
    fn play(&self, task: usize) -> impl Future<Output = u64> + Send;
}

fn job<T: Table>(tasks: usize, ops: u64) -> Job {
    let table = Arc::new(T::new(Turn {
        // The last to be spawned starts, when the others are waiting.
        holder: tasks - 1,
        tasks,
        left: ops,
        rng: fastrand::Rng::with_seed(1),
    }));
    let player = |task| -> Task {
        let table = table.clone();
        Box::pin(async move { table.play(task).await })
    };
    Job::tasks(ops, (0..tasks).map(player).collect()).expect_total(ops)
}

impl Table for wakeline::Monitor<Turn> {
    fn new(turn: Turn) -> Self {
        Self::new(turn)
    }

    async fn play(&self, task: usize) -> u64 {
        let mut turns = 0;
        while self.when(move |turn| turn.concerns(task)).await.pass(task) {
            turns += 1;
        }
        turns
    }
}

macro_rules! condvar_table {
    ($name:ident, $mutex:ty, $condvar:ty) => {
        struct $name($mutex, $condvar);

        impl Table for $name {
            fn new(turn: Turn) -> Self {
                Self(<$mutex>::new(turn), <$condvar>::new())
            }

            async fn play(&self, task: usize) -> u64 {
                let mut turns = 0;
                loop {
                    let turn = self.0.lock().await;
                    let mut turn = self.1.wait_while(turn, |turn| !turn.concerns(task)).await;
                    if !turn.pass(task) {
                        return turns;
                    }
                    drop(turn);
                    self.1.notify_all();
                    turns += 1;
                }
            }
        }
    };
}

condvar_table!(OurCondvar, wakeline::Mutex<Turn>, wakeline::Condvar);
condvar_table!(
    AsyncbandCondvar,
    asyncband::mutex::Mutex<Turn>,
    asyncband::condvar::Condvar
);

impl Table for tokio::sync::watch::Sender<Turn> {
    fn new(turn: Turn) -> Self {
        Self::new(turn)
    }

    async fn play(&self, task: usize) -> u64 {
        let mut receiver = self.subscribe();
        let mut turns = 0;
        loop {
            let seen = receiver.wait_for(|turn| turn.concerns(task)).await.is_ok();
            assert!(seen, "the sender outlives its receivers");
            if !self.send_if_modified(|turn| turn.pass(task)) {
                return turns;
            }
            turns += 1;
        }
    }
}
