//! The sender for code that polls.

use std::future::poll_fn;

use futures::SinkExt;
use wakeline::mpsc::{self, PollSendError, PollSender, error::TryRecvError};

use super::{drain, full};
use crate::common::{Task, now, panic_message};

fn reserve<T>(tx: &mut PollSender<T>) -> impl Future<Output = Result<(), PollSendError<T>>> {
    poll_fn(|cx| tx.poll_reserve(cx))
}

#[test]
fn it_reserves_one_slot_however_often_it_is_polled() {
    let (tx, mut rx) = mpsc::channel(2);
    let mut tx = PollSender::new(tx);
    (0..3).for_each(|_| now(reserve(&mut tx)).unwrap());
    assert_eq!(rx.capacity(), 1);
    assert!(panic_message(|| tx.clone().send_item(0)).contains("poll_reserve"));
    tx.send_item(1).unwrap();
    assert!(panic_message(|| tx.send_item(2)).contains("poll_reserve"));
    assert_eq!(drain(&mut rx), [1]);
}

#[test]
fn aborting_closing_or_dropping_gives_up_its_place_and_its_slot() {
    let endings: [fn(&mut Option<PollSender<usize>>); 3] = [
        |tx| {
            assert!(
                tx.as_mut()
                    .is_some_and(|tx| tx.abort_send() && !tx.abort_send())
            )
        },
        |tx| tx.as_mut().unwrap().close(),
        |tx| *tx = None,
    ];
    for end in endings {
        let (tx, mut rx) = full(1);
        let mut polling = Some(PollSender::new(tx.clone()));
        drop(Task::queued(reserve(polling.as_mut().unwrap())));
        let mut next = Task::queued(tx.send(1));
        assert_eq!((rx.try_recv(), next.is_woken()), (Ok(0), false));
        end(&mut polling);
        assert_eq!(next.woken_and_ready(), Ok(()));
    }
}

#[test]
fn a_slot_can_be_used_after_close_and_keeps_the_channel_open_until_then() {
    for is_used in [false, true] {
        let (tx, mut rx) = mpsc::channel(1);
        let mut tx = PollSender::new(tx);
        now(reserve(&mut tx)).unwrap();
        tx.close();
        assert!(tx.is_closed() && tx.get_ref().is_none() && tx.clone().is_closed());
        assert_eq!(rx.try_recv(), Err(TryRecvError::Empty));
        match is_used {
            true => tx.send_item(1).unwrap(),
            false => assert!(tx.abort_send()),
        }
        assert_eq!(now(rx.recv()), is_used.then_some(1));
        assert_eq!(rx.try_recv(), Err(TryRecvError::Disconnected));
        assert_eq!(tx.send_item(2).unwrap_err().into_inner(), Some(2));
    }
}

#[test]
fn it_fails_once_the_receiver_is_gone() {
    let (tx, rx) = mpsc::channel(1);
    let mut ready = PollSender::new(tx);
    let mut waiting = ready.clone();
    now(reserve(&mut ready)).unwrap();
    let mut wait = Task::queued(reserve(&mut waiting));
    drop(rx);
    assert_eq!(wait.woken_and_ready().unwrap_err().into_inner(), None);
    drop(wait);
    assert!(waiting.is_closed());
    assert!(ready.send_item(1).is_ok() && now(reserve(&mut ready)).is_err());
    assert_eq!(ready.send_item(2).unwrap_err().into_inner(), Some(2));
}

#[test]
fn as_a_sink_it_holds_nothing_once_flushed_or_closed() {
    let (tx, mut rx) = mpsc::channel(1);
    let mut sink = PollSender::new(tx).buffer(4);
    now(sink.send(1)).unwrap();
    assert_eq!(rx.try_recv(), Ok(1));
    now(sink.flush()).unwrap();
    assert_eq!(rx.capacity(), 1);
    now(sink.close()).unwrap();
    assert_eq!(now(rx.recv()), None);
}

#[test]
#[cfg(feature = "tokio")]
fn a_poll_that_tokios_budget_refused_leaves_no_waker_behind() {
    let (tx, rx) = mpsc::channel::<u8>(1);
    let mut tx = PollSender::new(tx);
    let mut task = Task::new(reserve(&mut tx));
    assert!(crate::common::with_budget_spent(|| task.poll()).is_pending());
    assert_eq!(rx.capacity(), 0);
    task.woken_and_ready().unwrap();
    assert_eq!(task.drop_and_count_wakers(), 0);
}
