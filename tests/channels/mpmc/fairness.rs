//! The bound on barging, at both ends and for every kind of wait.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use futures::future::BoxFuture;
use futures::{FutureExt, SinkExt, StreamExt};
use wakeline::Wait;
use wakeline::channel::{self, Receiver, Sender};

use super::full;
use crate::common::{Task, now, panic_message, waker_fn, within_deadline};

const MAX_BARGES: usize = 256;
const LOSSES: usize = 16;
const PATIENCE: usize = 8;

type Ends = (Sender<usize>, Receiver<usize>);

/// A way to move one message.
#[derive(Clone, Copy, Debug)]
enum Way {
    Send,
    Reserve,
    ReserveOwned,
    Sink,
    Recv,
    RecvMany,
    Stream,
    Select,
}

const TO_SEND: [Way; 4] = [Way::Send, Way::Reserve, Way::ReserveOwned, Way::Sink];
const TO_RECEIVE: [Way; 4] = [Way::Recv, Way::RecvMany, Way::Stream, Way::Select];

impl Way {
    fn sends(self) -> bool {
        (self as usize) < TO_SEND.len()
    }

    async fn go(self, (tx, rx): &Ends) {
        match self {
            Self::Send => tx.send(0).await.unwrap(),
            Self::Reserve => tx.reserve().await.unwrap().send(0).unwrap(),
            Self::ReserveOwned => drop(tx.clone().reserve_owned().await.unwrap().send(0).unwrap()),
            Self::Sink => tx.clone().into_sink().send(0).await.unwrap(),
            Self::Recv => _ = rx.recv().await.unwrap(),
            Self::RecvMany => assert_eq!(rx.recv_many(&mut Vec::new(), 1).await, 1),
            Self::Stream => _ = rx.clone().next().await.unwrap(),
            Self::Select => _ = channel::select([rx]).await.unwrap(),
        }
    }

    /// A channel on which this has to wait.
    fn blocked(self) -> Ends {
        match self.sends() {
            true => full(1),
            false => channel::bounded(1),
        }
    }

    /// Lets one go.
    fn feed(self, (tx, rx): &Ends) {
        match self.sends() {
            true => _ = rx.try_recv().unwrap(),
            false => tx.try_send(0).unwrap(),
        }
    }

    /// Feeds one new wait after another, and counts them until one has to yield, which it returns.
    fn barge<'a>(
        self,
        ends: &'a Ends,
        after_each: &mut dyn FnMut(),
    ) -> (usize, Task<impl Future<Output = ()> + use<'a>>) {
        for count in 0..=MAX_BARGES {
            self.feed(ends);
            let mut rival = Task::new(self.go(ends));
            if rival.poll().is_pending() {
                assert!(rival.is_woken(), "{self:?} sleeps although it could go");
                return (count, rival);
            }
            after_each();
        }
        panic!("{self:?} never yields");
    }
}

/// Runs `test` with each way to wait against each rival of the same end.
fn for_each_pair(test: impl Fn(Way, Way, &Ends)) {
    for ways in [TO_SEND, TO_RECEIVE] {
        for (waiter, rival) in ways.into_iter().flat_map(|a| ways.map(|b| (a, b))) {
            println!("{waiter:?} against {rival:?}");
            test(waiter, rival, &waiter.blocked());
        }
    }
}

#[test]
fn running_tasks_barge_ahead_of_a_woken_waiter_a_bounded_number_of_times() {
    for_each_pair(|way, rival, ends| {
        let mut waiter = Task::queued(way.go(ends));
        let (count, mut yielded) = rival.barge(ends, &mut || ());
        assert_eq!(count, MAX_BARGES);
        waiter.woken_and_ready();
        yielded.assert_pending();
        rival.feed(ends);
        yielded.woken_and_ready();
    });
}

#[test]
fn a_waiter_loses_the_race_a_bounded_number_of_times() {
    for_each_pair(|way, rival, ends| {
        let mut waiter = Task::queued(way.go(ends));
        let (count, _yielded) = rival.barge(ends, &mut || waiter.assert_pending());
        assert_eq!(count, LOSSES);
        waiter.woken_and_ready();
    });
}

#[test]
fn a_dormant_waiter_is_passed_in_spite_of_its_claim() {
    for_each_pair(|way, rival, ends| {
        let _dormant = Task::queued(way.go(ends));
        let (_, mut yielded) = rival.barge(ends, &mut || ());
        for _ in 1..PATIENCE {
            yielded.assert_pending();
            assert!(yielded.is_woken());
        }
        yielded.ready();
    });
}

#[test]
fn a_stream_yields_to_each_claim_as_long_as_to_the_first() {
    let (tx, mut rx) = channel::unbounded();
    let other = rx.clone();
    let _dormant = Task::queued(other.recv());
    (0..4 * MAX_BARGES).for_each(|n| tx.try_send(n).unwrap());
    let mut polls = (0..4 * MAX_BARGES).map(|_| Task::new(rx.next()).poll());
    for _ in 0..3 {
        assert!(polls.any(|poll| poll.is_pending()));
        assert_eq!(polls.position(|poll| poll.is_ready()), Some(PATIENCE - 1));
    }
}

#[test]
fn nobody_yields_to_a_waiter_that_has_left_from_behind_another() {
    let (tx, rx) = channel::unbounded();
    let [first, second] = [(); 2].map(|()| Task::queued(rx.recv()));
    drop((second, first));
    for n in 0..2 * MAX_BARGES {
        tx.try_send(n).unwrap();
        assert_eq!(Task::new(rx.recv()).ready(), Ok(n));
    }
}

#[test]
fn a_claim_ends_with_its_waiter() {
    for_each_pair(|way, rival, ends| {
        let waiter = Task::queued(way.go(ends));
        let (_, mut yielded) = rival.barge(ends, &mut || ());
        drop(waiter);
        yielded.ready();
    });
}

#[test]
fn a_last_try_ignores_a_claim() {
    fn succeeds(wait: impl Wait) -> bool {
        Task::new(wait).cancel().is_ok()
    }
    let under_a_claim = |way: Way, last_try: fn(&Ends) -> bool| {
        let ends = way.blocked();
        let _waiter = Task::queued(way.go(&ends));
        drop(way.barge(&ends, &mut || ()));
        assert!(last_try(&ends));
    };
    under_a_claim(Way::Send, |(tx, _)| succeeds(tx.send(0)));
    under_a_claim(Way::Send, |(tx, _)| succeeds(tx.reserve()));
    under_a_claim(Way::Send, |(tx, _)| succeeds(tx.clone().reserve_owned()));
    under_a_claim(Way::Send, |(tx, _)| tx.try_send(0).is_ok());
    under_a_claim(Way::Recv, |(_, rx)| succeeds(rx.recv()));
    under_a_claim(Way::Recv, |(_, rx)| succeeds(rx.recv_many(&mut vec![], 1)));
    under_a_claim(Way::Recv, |(_, rx)| succeeds(channel::select([rx])));
    under_a_claim(Way::Recv, |(_, rx)| rx.try_recv().is_ok());
}

/// Runs the endless tasks and the last one on this thread, until that ends.
type OneThread = fn(Vec<BoxFuture<'static, ()>>, BoxFuture<'static, ()>);

fn on_tokio(endless: Vec<BoxFuture<'static, ()>>, last: BoxFuture<'static, ()>) {
    let runtime = tokio::runtime::Builder::new_current_thread().build();
    runtime.unwrap().block_on(async {
        let _tasks = Vec::from_iter(endless.into_iter().map(tokio::spawn));
        tokio::spawn(last).await.unwrap();
    });
}

fn on_smol(endless: Vec<BoxFuture<'static, ()>>, last: BoxFuture<'static, ()>) {
    let executor = smol::LocalExecutor::new();
    let _tasks = Vec::from_iter(endless.into_iter().map(|task| executor.spawn(task)));
    smol::block_on(executor.run(executor.spawn(last)));
}

/// Eight parties loop on `way`, against one at the other end.
fn assert_fair_shares(run: OneThread, way: Way, capacity: usize) {
    let messages = 4_000 + 500 * capacity;
    let ends = channel::bounded(capacity);
    let shares = Arc::new([const { AtomicUsize::new(0) }; 8]);
    let party = |index: usize| {
        let (ends, shares) = (ends.clone(), shares.clone());
        async move {
            loop {
                way.go(&ends).await;
                shares[index].fetch_add(1, Relaxed);
            }
        }
        .boxed()
    };
    let parties = (0..8).map(party).collect();
    let other_end = async move {
        let other = if way.sends() { Way::Recv } else { Way::Send };
        for _ in 0..messages {
            other.go(&ends).await;
        }
    };
    within_deadline(move || run(parties, other_end.boxed()));
    assert!(
        (shares.iter()).all(|share| share.load(Relaxed) >= messages / 8 / 4),
        "{way:?} with a capacity of {capacity}: {shares:?}"
    );
}

fn assert_fair_shares_of_each(run: OneThread, ways: [Way; 4]) {
    for capacity in [0, 1, 2, 16, 128] {
        (ways.into_iter()).for_each(|way| assert_fair_shares(run, way, capacity));
    }
}

#[test]
fn eight_senders_on_one_tokio_thread_each_get_a_share() {
    assert_fair_shares_of_each(on_tokio, TO_SEND);
}

#[test]
fn eight_senders_on_one_smol_thread_each_get_a_share() {
    assert_fair_shares_of_each(on_smol, TO_SEND);
}

#[test]
fn eight_receivers_on_one_tokio_thread_each_get_a_share() {
    assert_fair_shares_of_each(on_tokio, TO_RECEIVE);
}

#[test]
fn eight_receivers_on_one_smol_thread_each_get_a_share() {
    assert_fair_shares_of_each(on_smol, TO_RECEIVE);
}

/// A receiver on a rendezvous that has lost races until it has a claim.
fn claimant((tx, rx): &Ends) -> Task<channel::Recv<'_, usize>> {
    let mut recv = Task::queued(rx.recv());
    for _ in 0..LOSSES {
        drop(Task::queued(tx.send(0)));
        recv.assert_pending();
    }
    recv
}

#[test]
fn a_receiver_with_nothing_to_take_sleeps_through_a_claim() {
    let ends = channel::bounded(0);
    let _claimant = claimant(&ends);
    assert!(!Task::queued(ends.1.recv()).is_woken());
}

#[test]
fn a_sleeper_that_is_polled_during_a_claim_makes_no_more_room() {
    let ends = channel::bounded(0);
    let mut claimant = claimant(&ends);
    let permit = ends.0.try_reserve().unwrap();
    let reserves = [(); 2].map(|()| Task::queued(ends.0.reserve()));
    drop(permit);
    claimant.assert_pending();
    assert_eq!(reserves.each_ref().map(Task::wakes), [1, 0]);
}

#[test]
fn a_select_that_has_chosen_passes_its_wake_up_on_during_a_claim() {
    let (ends, out) = (channel::bounded(0), channel::bounded(0));
    let mut claimant = claimant(&ends);
    let arms = (ends.1.recv(), out.0.send(0));
    let mut choice = Task::queued(wakeline::select::one_of(arms).biased());
    let mut next = Task::queued(ends.1.recv());
    let _offers = [1, 2].map(|n| Task::queued(ends.0.send(n)));
    assert_eq!(out.1.try_recv(), Ok(0));
    assert_eq!(choice.woken_and_ready().1, Ok(Ok(())));
    assert_eq!(claimant.woken_and_ready(), Ok(1));
    assert_eq!(next.woken_and_ready(), Ok(2));
}

#[test]
fn a_select_passes_over_a_claimed_receive_as_often_as_a_wait_would_yield() {
    let (ends, mutex) = (Way::Recv.blocked(), wakeline::Mutex::new(()));
    let _dormant = Task::queued(ends.1.recv());
    for _ in 0..MAX_BARGES {
        Way::Recv.feed(&ends);
        now(Way::Recv.go(&ends));
    }
    Way::Recv.feed(&ends);
    let choice = || wakeline::select::one_of((ends.1.recv(), mutex.lock())).biased();
    assert_eq!((0..100).find(|_| now(choice()).0.is_ok()), Some(PATIENCE));
}

#[test]
fn a_receiver_that_yields_to_a_claim_stays_awake_for_a_message_that_was_put_back() {
    let ends @ (tx, rx) = &Way::Recv.blocked();
    let _dormant = Task::queued(rx.recv());
    drop(Way::Recv.barge(ends, &mut || ()));
    let _sender = Task::queued_with(tx.send(9), &waker_fn(|| panic!("sender")));
    assert_eq!(panic_message(|| rx.try_recv()), "sender");
    assert!(Task::queued(rx.recv()).is_woken());
}

#[test]
fn a_send_that_has_sent_and_unwound_yields_to_no_claim() {
    let ends @ (tx, rx) = &channel::bounded(1);
    let receiver = Task::queued_with(rx.recv(), &waker_fn(|| panic!("receiver")));
    let mut send = Task::new(tx.send(1));
    assert_eq!(panic_message(|| send.poll()), "receiver");
    drop(receiver);
    let _dormant = Task::queued(tx.send(2));
    drop(Way::Send.barge(ends, &mut || ()));
    assert_eq!(send.ready(), Ok(()));
}
