use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use wakeline::{active, oneshot};

use crate::common::{Task, now, panic_message};
use crate::{log, push};

#[test]
fn a_call_wakes_the_object_and_the_result_wakes_the_caller() {
    let (handle, mut object) = log(1);
    object.assert_pending();
    let mut call = Task::queued(handle.call(|log| log.len()));
    assert_eq!((object.wakes(), call.wakes()), (1, 0));
    object.assert_pending();
    assert_eq!((object.wakes(), call.wakes()), (0, 1));
    assert_eq!(call.ready(), Ok(0));
}

#[test]
fn higher_priorities_go_first_and_equals_in_order_of_first_poll() {
    let (handle, mut object) = log(8);
    let mut made_first = Task::new(handle.call(push(5)));
    now(handle.send(push(6)).priority(i32::MIN)).unwrap();
    now(handle.send(push(4))).unwrap();
    now(handle.send(push(2)).priority(1).when(|_| true)).unwrap();
    let _calls =
        [(3, 1), (1, i32::MAX)].map(|(n, p)| Task::queued(handle.call(push(n)).priority(p)));
    made_first.assert_pending();
    handle.stop();
    assert_eq!(object.ready(), [1, 2, 3, 4, 5, 6]);
}

#[test]
fn an_async_request_has_the_state_to_itself_and_late_urgency_counts() {
    let (handle, mut object) = log(8);
    let (go, gate) = oneshot::channel();
    now(handle.send_async(async |log| {
        log.push(1);
        log.push(gate.await.unwrap());
    }))
    .unwrap();
    now(handle.send(push(4))).unwrap();
    object.assert_pending();
    now(handle.send(push(3)).priority(1)).unwrap();
    object.assert_pending();
    go.send(2).unwrap();
    drop(handle);
    assert_eq!(object.woken_and_ready(), [1, 2, 3, 4]);
}

#[test]
fn a_held_back_request_blocks_nobody_and_keeps_its_place() {
    let (handle, mut object) = log(8);
    let mut held = Task::queued(handle.call(push(3)).when(|log| log.len() >= 2));
    now(handle.send(push(1))).unwrap();
    object.assert_pending();
    assert!(!held.is_woken());
    now(handle.send(push(2))).unwrap();
    now(handle.send(push(4))).unwrap();
    handle.stop();
    assert_eq!(object.ready(), [1, 2, 3, 4]);
    assert_eq!(held.woken_and_ready(), Ok(()));
}

#[test]
fn a_request_needs_all_its_guards() {
    let (handle, mut object) = log(8);
    let both = handle.send(push(0)).when(|log| log.contains(&1));
    now(both.when(|log| log.contains(&2))).unwrap();
    let both = handle.send(push(9)).when(|log| log.contains(&2));
    now(both.when(|log| log.contains(&1))).unwrap();
    now(handle.send(push(1))).unwrap();
    now(handle.send(push(2))).unwrap();
    drop(handle);
    assert_eq!(object.ready(), [1, 2, 0, 9]);
}

#[test]
fn a_guard_is_asked_again_only_after_a_request_has_run() {
    let (handle, mut object) = log(16);
    let asked = Arc::new(AtomicUsize::new(0));
    for priority in [0, 2, -1, 1, 0] {
        let asked = asked.clone();
        let never = move |_: &_| asked.fetch_add(1, SeqCst) == usize::MAX;
        now(handle.send(push(0)).when(never).priority(priority)).unwrap();
        object.assert_pending();
    }
    assert_eq!(asked.load(SeqCst), 5);
    now(handle.send(push(1))).unwrap();
    object.assert_pending();
    assert_eq!(asked.load(SeqCst), 10);
}

#[test]
fn a_full_mailbox_holds_sends_back_and_each_place_wakes_one() {
    let (handle, mut object) = log(1);
    now(handle.send(push(1))).unwrap();
    let [mut second, third] = [2, 3].map(|n| Task::queued(handle.send(push(n))));
    object.assert_pending();
    assert!(!third.is_woken());
    assert_eq!(second.woken_and_ready(), Ok(()));
    handle.stop();
    assert_eq!(object.ready(), [1, 2]);
}

#[test]
fn an_urgent_call_overtakes_a_full_mailbox() {
    let (handle, mut object) = log(1);
    now(handle.send(push(2))).unwrap();
    let _urgent = Task::queued(handle.call(push(1)).priority(1));
    handle.stop();
    assert_eq!(object.ready(), [1, 2]);
}

#[test]
fn held_back_requests_leave_room_for_a_plain_send() {
    let (handle, mut object) = log(1);
    let started = |log: &Vec<u32>| !log.is_empty();
    now(handle.send(push(1)).when(started)).unwrap();
    let mut waiting = Task::queued(handle.send(push(2)).when(started));
    let _calls = [3, 4].map(|n| Task::queued(handle.call(push(n)).when(started)));
    object.assert_pending();
    waiting.assert_pending();
    now(handle.send(push(0))).unwrap();
    object.assert_pending();
    assert_eq!(waiting.woken_and_ready(), Ok(()));
    handle.stop();
    assert_eq!(object.ready(), [0, 1, 2, 3, 4]);
}

#[test]
fn held_back_requests_leave_room_for_a_guarded_send() {
    let (handle, mut object) = log(1);
    now(handle.send(push(2)).when(|log| !log.is_empty())).unwrap();
    object.assert_pending();
    let mut frees = Task::queued(handle.send(push(1)).when(Vec::is_empty));
    object.assert_pending();
    assert_eq!(frees.woken_and_ready(), Ok(()));
    handle.stop();
    assert_eq!(object.ready(), [1, 2]);
}

#[test]
fn a_send_without_a_place_gets_in_only_on_the_state_that_its_guard_saw() {
    let (handle, mut object) = log(1);
    now(handle.send(push(9)).when(|_| false)).unwrap();
    let offer = |n| Task::queued(handle.send(push(n)).when(|log| log.len() % 2 == 0));
    let [mut first, mut second] = [1, 3].map(offer);
    (0..3).for_each(|_| object.assert_pending());
    assert!(second.is_woken());
    assert_eq!(first.woken_and_ready(), Ok(()));
    second.assert_pending();
    let _urgent = Task::queued(handle.call(push(2)).priority(1).when(|log| log.len() < 2));
    object.assert_pending();
    assert_eq!(second.woken_and_ready(), Ok(()));
    let mut late = offer(9);
    object.assert_pending();
    late.assert_pending();
    handle.stop();
    assert_eq!(object.ready(), [1, 2, 3]);
}

#[test]
fn an_invitation_lapses_when_another_request_starts() {
    let (handle, mut object) = log(1);
    now(handle.send(push(9)).when(|_| false)).unwrap();
    let mut offer = Task::queued(handle.send(push(9)).when(Vec::is_empty));
    now(handle.send(push(1))).unwrap();
    (0..2).for_each(|_| object.assert_pending());
    assert!(offer.is_woken() && offer.cancel().is_err());
    handle.stop();
    assert_eq!(object.ready(), [1]);
}

#[test]
fn a_guarded_send_takes_a_place_that_comes_free_and_gives_it_back() {
    let (handle, mut object) = log(1);
    now(handle.send(push(1)).when(|_| true)).unwrap();
    let mut second = Task::queued(handle.send(push(3)).when(|log| log.len() == 2));
    object.assert_pending();
    assert_eq!(second.woken_and_ready(), Ok(()));
    drop(Task::queued(handle.send(push(9)).when(|_| true)));
    now(handle.send(push(2))).unwrap();
    object.assert_pending();
    now(handle.send(push(4)).when(|_| true)).unwrap();
    drop(Task::queued(handle.send(push(9)).when(|_| true)));
    handle.stop();
    assert_eq!(object.ready(), [1, 2, 3, 4]);
}

#[test]
fn the_order_is_that_of_a_plain_model() {
    for seed in 0..200 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (handle, mut object) = log(usize::MAX);
        let (mut pending, mut expected) = (VecDeque::new(), Vec::new());
        for id in 0..40 {
            let (priority, residue) = (random.i32(-1..=1), random.usize(0..5));
            let holds = move |log: &Vec<u32>| residue > 2 || log.len() % 3 == residue;
            let send = handle.send(push(id)).priority(priority);
            now(if residue > 2 { send } else { send.when(holds) }).unwrap();
            let behind = pending.partition_point(|&(other, _, _)| other >= priority);
            pending.insert(behind, (priority, id, holds));
            if random.u8(..4) == 0 || id == 39 {
                object.assert_pending();
                while let Some(next) = pending.iter().position(|(_, _, holds)| holds(&expected)) {
                    expected.push(pending.remove(next).unwrap().1);
                }
            }
        }
        drop(handle);
        assert_eq!(object.ready(), expected, "seed {seed}");
    }
}

#[test]
fn a_mailbox_of_no_capacity_is_refused() {
    assert!(panic_message(|| active::object((), 0)).contains("at least 1"));
}

#[cfg(feature = "tokio")]
#[tokio::test]
async fn a_call_takes_its_place_when_the_budget_is_spent() {
    let (handle, object) = active::object(Vec::new(), 1);
    while tokio::task::coop::has_budget_remaining() {
        tokio::task::coop::consume_budget().await;
    }
    let mut call = Task::queued(handle.call(push(1)));
    tokio::task::yield_now().await;
    handle.stop();
    assert_eq!(object.await, [1]);
    assert_eq!(call.ready(), Ok(()));
}
