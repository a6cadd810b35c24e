//! The full report and the graph.

use ::futures::{SinkExt, StreamExt};
use wakeline::*;

use crate::common::{Task, now};
use crate::support::*;

/// The wait is in the report, under `name` and the caller's line, until it is dropped.
#[track_caller]
fn check(name: &str, wait: impl Future) {
    let lines = Lines::default();
    let task = Task::queued(lines.note(wait));
    let text = look().to_string();
    lines.assert_all_in(&text);
    assert!(text.contains(&format!("\n{name} ")), "{text}");
    assert_no_problem();
    drop(task);
    let line = format!("{}:{},", file!(), std::panic::Location::caller().line());
    assert!(!look().to_string().contains(&line));
}

#[test]
fn waits_for_locks_appear_with_their_line() {
    let _alone = alone();
    let (mutex, rwlock) = (std::sync::Arc::new(FifoMutex::new(())), RwLock::new(()));
    let (permits, reentrant) = (Semaphore::new(0), ReentrantMutex::new(()));
    let (switch, mut owner) = (LightSwitch::new(&permits), reentrant.owner());
    let _held = (mutex.try_lock(), rwlock.try_write(), owner.try_lock());
    check("mutex", mutex.lock());
    check("mutex", mutex.clone().lock_owned());
    check("mutex", lock_all([&*mutex]));
    check("mutex", reentrant.owner().lock());
    check("rwlock", rwlock.upgradable_read().timeout(HOUR));
    check("semaphore", permits.acquire_many(2));
    check("semaphore", switch.enter());
}

#[test]
fn waits_on_channels_appear_with_their_line() {
    let _alone = alone();
    let (sender, receiver) = channel::bounded(1);
    check("channel", receiver.recv());
    check("channel", receiver.recv_many(&mut Vec::new(), 2));
    check("channel", channel::select([&receiver]));
    check("channel", sender.closed());
    sender.try_send(1).unwrap();
    check("channel", sender.send(2));
    check("channel", sender.reserve());
    check("channel", sender.clone().reserve_owned());
    let (sender, _receiver) = channel::bounded(0);
    check("channel", sender.send(1));
    let (sender, mut receiver) = mpsc::channel(1);
    check("channel", receiver.recv());
    sender.try_send(1).unwrap();
    check("channel", sender.send(2));
    check("channel", sender.send_timeout(2, HOUR));
    check("channel", sender.reserve());
    check("channel", sender.reserve_many(1));
    check("channel", sender.clone().reserve_owned());
    let (mut sender, mut receiver) = oneshot::channel::<()>();
    check("oneshot channel", sender.closed());
    check("oneshot channel", receiver.recv());
    check("oneshot channel", async { receiver.await.is_ok() });
    let (sender, mut receiver) = watch::channel(0);
    check("watch channel", sender.closed());
    check("watch channel", receiver.changed());
    check("watch channel", receiver.wait_for(|&n| n > 0));
    let (sender, mut receiver) = broadcast::channel::<()>(1);
    check("broadcast channel", sender.closed());
    check("broadcast channel", receiver.recv());
    let (sender, _receiver) = broadcast::lossless(1);
    now(sender.send(1)).unwrap();
    check("broadcast channel", sender.send(2));
}

#[test]
fn a_stream_appears_while_it_is_pending() {
    let _alone = alone();
    let (sender, mut receiver) = channel::unbounded();
    let is_shown = || look().to_string().contains("waits on channel");
    let mut next = Task::queued(receiver.next());
    assert!(is_shown());
    sender.try_send(1).unwrap();
    assert_eq!(next.woken_and_ready(), Some(1));
    assert!(!is_shown());
}

#[test]
fn streams_and_sinks_appear_with_the_line_that_made_them() {
    let _alone = alone();
    let lines = [(); 8].map(|()| Lines::default());
    let (_sender, mut mpmc) = lines[0].note(channel::unbounded::<()>());
    let (_sender, mut mpsc) = lines[1].note(mpsc::unbounded_channel::<()>());
    let (sender, _receiver) = channel::bounded(0);
    let mut sink = lines[2].note(sender.into_sink());
    let (sender, _receiver) = mpsc::channel(1);
    sender.try_send(()).unwrap();
    let mut polled = lines[3].note(mpsc::PollSender::new(sender));
    let mut cloned = lines[4].note(polled.clone());
    let (_sender, receiver) = watch::channel(());
    let mut watch = lines[5].note(watch::WatchStream::new(receiver));
    now(watch.next());
    let (_sender, receiver) = broadcast::channel::<()>(1);
    let mut broadcast = lines[6].note(broadcast::BroadcastStream::from(receiver));
    let mut permits = lines[7].note(PollSemaphore::new(Semaphore::new(0).into()));
    let _task = Task::queued(async {
        let sends = async { ::futures::join!(sink.send(()), polled.send(()), cloned.send(())) };
        let others = (watch.next(), broadcast.next(), permits.next());
        ::futures::join!(
            sends,
            mpmc.next(),
            mpsc.next(),
            others.0,
            others.1,
            others.2
        )
    });
    let text = look().to_string();
    lines.iter().for_each(|line| line.assert_all_in(&text));
}

#[test]
fn waits_on_signals_meetings_and_conditions_appear_with_their_line() {
    let _alone = alone();
    check("notify", Notify::new().notified());
    check("latch", Latch::new().wait());
    check("countdown latch", CountdownLatch::new(1).wait());
    check("set once", SetOnce::<()>::new().wait());
    check("event", Event::new().wait());
    check("cancellation token", CancellationToken::new().cancelled());
    check("barrier", Barrier::new(2).wait());
    check("exchanger", Exchanger::new().exchange(1));
    check("monitor", Monitor::new(0).when(|&n| n > 0));
    check("select arm", select::one_of((select::after(HOUR),)));
    let phaser = Phaser::new();
    let (mut party, _late) = (phaser.register(), phaser.register());
    check("phaser", party.wait());
    let var = stm::TVar::new(false);
    let until_set = |tx: &mut stm::Transaction| tx.read(&var).and_then(|is_set| tx.check(is_set));
    check("transaction variable", stm::atomically(until_set));
    let (mutex, condvar) = (Mutex::new(()), Condvar::new());
    check("condvar", condvar.wait(now(mutex.lock())));
    check("condvar", condvar.wait_timeout(now(mutex.lock()), HOUR));

    let (cell, flights) = (OnceCell::<()>::new(), SingleFlight::<u8, ()>::new());
    let _initialiser = Task::queued(cell.get_or_init(std::future::pending));
    check("once cell", cell.get_or_init(|| async {}));
    let _runner = Task::queued(flights.run(1, std::future::pending));
    check("single flight", flights.run(1, || async {}));
    let (handle, _serving) = active::object((), 1);
    check("active object", handle.call(|()| ()));
}

#[test]
fn the_graph_has_an_arrow_for_each_wait_and_guard_and_marks_problems() {
    let (_alone, lines) = (alone(), Lines::default());
    let (mutex, latch) = (Mutex::new(()), Latch::new());
    let mut stuck = nested!(mutex.lock().await, mutex.lock().await);
    stuck.assert_pending();
    let _idle = Task::queued(lines.note(latch.wait()));

    let dot = look().to_dot();
    assert!(dot.starts_with("digraph waits {\n") && dot.ends_with("}\n"));
    lines.assert_all_in(&dot);
    let is_red = |arrow| {
        let line = dot.lines().find(|line| line.contains(arrow));
        line.map(|line| line.contains("color=red"))
    };
    assert_eq!(is_red(r#""mutex 1" -> "task "#), Some(true), "{dot}");
    assert_eq!(is_red(r#"" -> "mutex 1""#), Some(true), "{dot}");
    assert_eq!(is_red(r#"" -> "latch 1""#), Some(false), "{dot}");
}
