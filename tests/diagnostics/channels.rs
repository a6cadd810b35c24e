//! What a report shows of a channel, and the cycles that go through channels.

use std::future::pending;
use std::thread;

use ::futures::future::join;
use ::futures::{FutureExt, StreamExt};
use wakeline::diagnostics::ProblemKind::{Cycle, SelfWait};
use wakeline::*;

use crate::common::{Task, now};
use crate::support::*;

#[track_caller]
fn assert_shown(parts: &[&str]) {
    let text = look().to_string();
    assert!(
        parts.iter().all(|part| text.contains(part)),
        "{parts:?} in {text}"
    );
}

#[test]
fn a_channel_shows_its_kind_length_capacity_and_origin() {
    let (_alone, lines) = (alone(), Lines::default());
    let (bounded, _receiver) = lines.note(mpsc::channel(2));
    (0..2).for_each(|n| bounded.try_send(n).unwrap());
    let (unbounded, receiver) = lines.note(channel::unbounded());
    let (lossless, _subscriber) = lines.note(broadcast::lossless(1));
    lossless.try_send(0).unwrap();
    let (_sender, mut lossy) = lines.note(broadcast::channel::<u8>(4));
    let (_sender, mut watch) = lines.note(watch::channel(0));
    let _waits = (
        Task::queued(bounded.send(2)),
        Task::queued(receiver.recv()),
        Task::queued(lossless.send(1)),
        Task::queued(lossy.recv()),
        Task::queued(watch.changed()),
    );
    // The length is that of now, and not of when the wait began.
    (0..3).for_each(|n| unbounded.try_send(n).unwrap());
    assert_shown(&[
        "channel 1: mpsc, length 2, capacity 2, made at",
        "channel 2: mpmc, length 3, unbounded, made at",
        "broadcast channel 1: lossless, length 1, capacity 1, made at",
        "broadcast channel 2: lossy, length 0, capacity 4, made at",
        "watch channel 1: latest value, length 1, capacity 1, made at",
        "1 receiver alive",
    ]);
    lines.assert_all_in(&look().to_string());
}

#[test]
fn a_waiting_receiver_shows_where_its_live_senders_were_cloned() {
    macro_rules! check {
        ($channel:expr, $recv:ident) => {{
            let (sender, mut receiver) = $channel;
            let forgotten = [(); 2].map(|()| sender.clone());
            let dropped = sender.clone();
            let _waiting = Task::queued(receiver.$recv());
            assert_shown(&[
                "4 senders alive\n    1 made at",
                &format!("3 cloned at {}", file!()),
            ]);
            drop((sender, dropped));
            assert_shown(&[&format!(
                "2 senders alive\n    2 cloned at {}:{}\n",
                file!(),
                line!()
            )]);
            drop(forgotten);
        }};
    }
    let _alone = alone();
    check!(mpsc::channel::<()>(1), recv);
    check!(mpsc::unbounded_channel::<()>(), recv);
    check!(channel::bounded::<()>(0), next);
    check!(broadcast::channel::<()>(1), recv);
    check!(broadcast::lossless::<()>(1), recv);
    check!(watch::channel(()), changed);
}

#[test]
fn an_upgraded_sender_is_shown_and_a_weak_one_is_not() {
    let (_alone, lines) = (alone(), Lines::default());
    let (sender, mut receiver) = mpsc::channel::<()>(1);
    let weak = sender.downgrade();
    let _upgraded = lines.note(weak.upgrade());
    drop(sender);
    let _waiting = Task::queued(receiver.recv());
    assert_shown(&["1 sender alive"]);
    lines.assert_all_in(&look().to_string());
}

#[test]
fn a_report_may_be_taken_while_channels_come_and_go() {
    let _alone = alone();
    thread::scope(|scope| {
        let churn = scope.spawn(|| {
            for _ in 0..2000 {
                let (_sender, receiver) = channel::bounded::<std::rc::Rc<u8>>(7);
                drop(Task::queued(receiver.recv()));
                let (sender, mut receiver) = broadcast::channel(2);
                sender.send(std::rc::Rc::new(0)).unwrap();
                receiver.try_recv().unwrap();
                drop(Task::queued(receiver.recv()));
                let (_sender, mut receiver) = watch::channel(std::rc::Rc::new(0));
                drop(Task::queued(receiver.changed()));
            }
        });
        while !churn.is_finished() {
            let text = look().to_string();
            assert_eq!(text.contains("mpmc"), text.contains("length 0, capacity 7"));
        }
    });
}

/// Answers each message with three.
async fn chatty(mut inbox: mpsc::Receiver<u8>, peer: mpsc::Sender<u8>) {
    while inbox.recv().await.is_some() {
        for n in 0..3 {
            let _ = peer.send(n).await;
        }
    }
}

#[test]
fn actors_that_send_to_each_others_full_mailboxes_are_a_suspect() {
    let _alone = alone();
    let actors = || {
        let ((to_a, a), (to_b, b)) = (mpsc::channel(1), mpsc::channel(1));
        to_a.try_send(0).and(to_b.try_send(0)).unwrap();
        [chatty(a, to_b).boxed(), chatty(b, to_a).boxed()]
    };
    let check = || {
        let text = the_suspect(Cycle, ENDS);
        assert_eq!(text.matches("waits for room in").count(), 2, "{text}");
        assert_eq!(text.matches("last used its other end").count(), 2, "{text}");
    };
    on_tokio(actors(), check);
    let token = CancellationToken::new();
    let cancellable = |job| {
        token
            .clone()
            .run_until_cancelled_owned(job)
            .map(drop)
            .boxed()
    };
    on_tokio(actors().map(cancellable), check);
    let mut tasks = actors().map(Task::queued);
    while let Some(task) = tasks.iter_mut().find(|task| task.is_woken()) {
        task.assert_pending();
    }
    check();
}

#[test]
fn a_stream_that_was_left_in_the_queue_hides_no_cycle() {
    let _alone = alone();
    let ((to_a, a), (to_b, b)) = (mpsc::channel(1), mpsc::channel(1));
    let actor = async |mut inbox: mpsc::Receiver<()>, peer: mpsc::Sender<()>| {
        let _ = ::futures::poll!(inbox.next());
        pause().await;
        while peer.send(()).await.is_ok() {}
    };
    let mut tasks = [actor(a, to_b), actor(b, to_a)].map(Task::queued);
    tasks.iter_mut().for_each(Task::assert_pending);
    the_suspect(Cycle, ENDS);
}

#[test]
fn a_send_with_a_timeout_closes_no_cycle() {
    let _alone = alone();
    let (sender, mut receiver) = mpsc::channel(1);
    sender.try_send(()).unwrap();
    let _actor = Task::queued(async {
        receiver.recv().await;
        while sender.send_timeout((), HOUR).await.is_ok() {}
    });
    assert_healthy();
}

#[test]
fn actors_that_send_before_they_have_ever_received_are_a_suspect() {
    let _alone = alone();
    let ((to_a, a), (to_b, b)) = (channel::bounded(0), channel::bounded(0));
    let _first = Task::queued(async { (to_b.send(()).await, a.recv().await) });
    assert_healthy();
    let _second = Task::queued(async { (to_a.send(()).await, b.recv().await) });
    the_suspect(Cycle, "the receivers, which nobody has used yet");
}

#[test]
fn an_actor_that_sends_to_its_own_full_mailbox_is_a_suspect() {
    let _alone = alone();
    let (sender, receiver) = mpsc::channel(1);
    sender.try_send(0).unwrap();
    let _actor = Task::queued(chatty(receiver, sender));
    the_suspect(SelfWait, ENDS);
}

#[test]
fn threads_that_send_to_each_others_full_channels_are_a_suspect() {
    let _alone = alone();
    let channels = [(); 2].map(|()| channel::bounded(1));
    channels.iter().for_each(|(to, _)| to.try_send(()).unwrap());
    thread::scope(|scope| {
        for own in 0..2 {
            let (inbox, peer) = (&channels[own].1, &channels[1 - own].0);
            scope.spawn(move || {
                inbox.blocking_recv().unwrap();
                while peer.blocking_send(()).is_ok() {}
            });
        }
        let _end = Finally(|| channels.iter().for_each(|(to, _)| assert!(to.close())));
        look_until(|report| {
            report
                .suspects()
                .iter()
                .any(|it| it.to_string().contains(ENDS))
        });
    });
}

#[test]
fn a_guard_that_is_held_across_a_send_or_a_receive_can_close_a_cycle() {
    let _alone = alone();
    let (mutex, (sender, receiver)) = (Mutex::new(()), channel::bounded(1));
    let _unused = (sender.clone(), receiver.clone());
    let send = || async { sender.send(()).await.unwrap() };
    let receive = || async { receiver.recv().await.unwrap() };

    let mut producer = nested!(send().await, mutex.lock().await);
    let mut consumer = nested!((mutex.lock().await, receive().await), receive().await);
    consumer.assert_pending();
    assert_healthy();
    producer.assert_pending();
    the_suspect(Cycle, ENDS);
    drop((producer, consumer));

    let mut producer = nested!(
        (mutex.lock().await, send().await),
        (send().await, send().await)
    );
    let mut consumer = nested!(receive().await, mutex.lock().await);
    producer.assert_pending();
    assert_healthy();
    consumer.assert_pending();
    the_suspect(Cycle, ENDS);
}

#[test]
fn a_guard_that_is_held_across_a_lossless_broadcast_can_close_a_cycle() {
    let _alone = alone();
    let (mutex, (sender, mut receiver)) = (Mutex::new(()), broadcast::lossless(1));
    sender.try_send(()).unwrap();
    let mut consumer = nested!(receiver.recv().await, mutex.lock().await);
    let _producer = Task::queued(async {
        let _guard = mutex.lock().await;
        while sender.send(()).await.is_ok() {}
    });
    consumer.assert_pending();
    the_suspect(Cycle, ENDS);
}

#[test]
fn threads_that_receive_and_have_all_of_each_others_senders_are_a_suspect() {
    let _alone = alone();
    let ((to_a, a), (to_b, b)) = (channel::bounded(1), channel::bounded(1));
    let outsider = to_a.clone();
    thread::scope(|scope| {
        for (inbox, peer) in [(&a, &to_b), (&b, &to_a)] {
            scope.spawn(move || {
                peer.blocking_send(()).unwrap();
                while inbox.blocking_recv().is_ok() {}
            });
        }
        let _end = Finally(|| assert!(a.close() && b.close()));
        let is_asleep =
            |text: String| text.matches("length 0").count() == 2 && !text.contains("was woken");
        look_until(|report| is_asleep(report.to_string()));
        assert_healthy();
        drop(outsider);
        look_until(|report| !report.suspects().is_empty());
        the_suspect(Cycle, ENDS);
    });
}

#[test]
fn an_event_loop_that_keeps_its_own_sender_is_no_suspect() {
    let _alone = alone();
    let (token, (sender, mut receiver)) = (CancellationToken::new(), mpsc::channel(1));
    let _task = Task::queued(token.run_until_cancelled(async {
        sender.send(()).await.unwrap();
        while receiver.recv().await.is_some() {}
    }));
    assert_healthy();
}

#[test]
fn a_receiver_that_has_kept_the_last_sender_is_a_suspect() {
    let _alone = alone();
    let (sender, mut receiver) = mpsc::channel(1);
    let _task = Task::queued(async {
        sender.send(()).await.unwrap();
        while receiver.recv().await.is_some() {}
    });
    the_suspect(SelfWait, ENDS);
}

#[test]
fn a_dispatcher_and_its_idle_worker_are_no_suspects() {
    let _alone = alone();
    let ((jobs, mut queue), (results, mut answers)) = (mpsc::channel(1), mpsc::channel(1));
    let dispatcher = async move {
        jobs.send(()).await.unwrap();
        loop {
            tokio::select! {
                () = pending() => {}
                _ = answers.recv() => {}
            }
        }
    };
    let worker = async move {
        while queue.recv().await.is_some() {
            results.send(()).await.unwrap();
        }
    };
    on_tokio([dispatcher.boxed(), worker.boxed()], assert_healthy);
}

#[test]
fn idle_workers_that_share_a_receiver_and_queue_jobs_are_no_suspects() {
    let _alone = alone();
    let (jobs, queue) = mpsc::channel(4);
    let queue = std::sync::Arc::new(Mutex::new(queue));
    now(jobs.send(4)).unwrap();
    let workers = [(); 2].map(|()| {
        let (jobs, queue) = (jobs.clone(), queue.clone());
        let worker = async move {
            loop {
                let job = queue.lock().await.recv().await.unwrap();
                if job > 0 {
                    jobs.send(job - 1).await.unwrap();
                    smol::future::yield_now().await;
                }
            }
        };
        worker.boxed()
    });
    on_tokio(workers, || {
        assert_shown(&["waits to lock mutex", "waits on channel"]);
        assert_healthy();
    });
}

#[test]
fn a_slow_consumer_is_no_suspect() {
    let _alone = alone();
    let pipeline = |reads_once: bool| {
        let ((source, input), (output, mut sink)) = (mpsc::channel(1), mpsc::channel(1));
        let consumer = async move {
            if reads_once {
                sink.recv().await;
            }
            pending().await
        };
        let producer = async move { while source.send(0).await.is_ok() {} };
        [
            producer.boxed(),
            chatty(input, output).boxed(),
            consumer.boxed(),
        ]
    };
    let check = || {
        assert_shown(&["for room in channel 2"]);
        assert_healthy();
    };
    for reads_once in [false, true] {
        on_tokio(pipeline(reads_once), check);
        let [producer, stage, consumer] = pipeline(reads_once);
        on_tokio(
            [join(join(producer, stage), consumer).map(drop).boxed()],
            check,
        );
    }
}
