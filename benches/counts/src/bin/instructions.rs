//! `instructions WORKLOAD MESSAGES` passes messages on one thread, in batches that never wait.

use std::hint::black_box;

use futures_lite::future::block_on;

const BATCH: u64 = 100;
const CAPACITY: usize = 128;

/// Sends a batch and then receives it. This is a macro because the channels share no trait.
macro_rules! send_and_receive {
    ($batches:expr, $channel:expr) => {{
        #[allow(unused_mut)]
        let (sender, mut receiver) = $channel;
        block_on(async {
            for _ in 0..$batches {
                for message in 0..BATCH {
                    assert!(sender.send(message).await.is_ok());
                }
                for expected in 0..BATCH {
                    assert_eq!(black_box(receiver.recv().await.unwrap()), expected);
                }
            }
        })
    }};
}

/// An actor's loop over three idle waits and a busy mailbox. If it is `biased`, each turn polls all
/// the idle waits before the mailbox.
macro_rules! actor {
    ($batches:expr, $sync:path, $select:path $(, $biased:tt)?) => {{
        use {$select as select, $sync as sync};
        let (sender, mut mailbox) = sync::mpsc::unbounded_channel();
        let (_control_sender, mut control) = sync::mpsc::channel::<u64>(8);
        let (_stop_sender, mut stop) = sync::oneshot::channel::<()>();
        let shutdown = sync::Notify::new();
        block_on(async {
            for _ in 0..$batches {
                (0..BATCH).for_each(|message| sender.send(message).unwrap());
                for expected in 0..BATCH {
                    select! {
                        $($biased;)?
                        _ = &mut stop => unreachable!(),
                        () = shutdown.notified() => unreachable!(),
                        _ = control.recv() => unreachable!(),
                        message = mailbox.recv() => assert_eq!(message, Some(expected)),
                    }
                }
            }
        })
    }};
}

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let [_, workload, messages] = &arguments[..] else {
        panic!("usage: instructions WORKLOAD MESSAGES");
    };
    let batches = messages.parse::<u64>().expect("a number of messages") / BATCH;
    match workload.as_str() {
        "channel" => send_and_receive!(batches, wakeline::channel::bounded(CAPACITY)),
        "mpsc" => send_and_receive!(batches, wakeline::mpsc::channel(CAPACITY)),
        "tokio-mpsc" => send_and_receive!(batches, tokio::sync::mpsc::channel(CAPACITY)),
        "tachyonix" => send_and_receive!(batches, tachyonix::channel(CAPACITY)),
        "actor" => actor!(batches, wakeline::fifo, tokio::select, biased),
        "actor-select" => actor!(batches, wakeline::fifo, wakeline::select, biased),
        "tokio-actor" => actor!(batches, tokio::sync, tokio::select, biased),
        "random-actor" => actor!(batches, wakeline::fifo, tokio::select),
        "random-actor-select" => actor!(batches, wakeline::fifo, wakeline::select),
        _ => panic!("no workload is called {workload}"),
    }
}
