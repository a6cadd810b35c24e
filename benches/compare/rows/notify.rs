//! Two tasks that wake each other in turn. An operation is one notification.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::load::{share, shared, tasks};
use crate::harness::{BOTH, Entry, Group, Job, Races};

trait Notify: Send + Sync + 'static {
    fn new() -> Self;
    fn notify(&self);
    fn notified(&self) -> impl Future + Send;
}

macro_rules! adapt {
    ($($event:ty: $notify:ident, $notified:ident;)*) => {$(
        impl Notify for $event {
            fn new() -> Self {
                Self::new()
            }
            fn notify(&self) {
                self.$notify();
            }
            fn notified(&self) -> impl Future + Send {
                self.$notified()
            }
        }
    )*};
}

adapt! {
    wakeline::Notify: notify_one, notified;
    tokio::sync::Notify: notify_one, notified;
    asyncband::event::AutoResetEvent: set, wait;
}

pub fn add(races: &mut Races) {
    let entries = [
        Entry::ours("notify", ping_pong::<wakeline::Notify>),
        Entry::peer("tokio", ping_pong::<tokio::sync::Notify>),
        Entry::peer("asyncband", ping_pong::<asyncband::event::AutoResetEvent>),
    ];
    races.add(Group::Other, "ping-pong", BOTH, (), &entries);
}

fn ping_pong<N: Notify>((): (), ops: u64) -> Job {
    let each = share(ops, 2);
    let sides = [N::new(), N::new()];
    sides[0].notify();
    let tasks = tasks(
        2,
        &shared((sides, AtomicU64::new(0))),
        |side, state| async move {
            let (sides, turns) = &**state;
            let mut in_turn = 0;
            for _ in 0..each {
                sides[side as usize].notified().await;
                let turn = turns.load(Relaxed);
                turns.store(turn + 1, Relaxed);
                in_turn += u64::from(turn % 2 == side);
                sides[1 - side as usize].notify();
            }
            in_turn
        },
    );
    Job::tasks(2 * each, tasks).expect_total(2 * each)
}
