//! Arms that a partner completes: rendezvous and exchanges.

use std::cell::RefCell;
use std::future::{pending, poll_fn};
use std::sync::{Arc, Mutex};
use std::task::Poll;

use wakeline::channel::{self, TryRecvError};
use wakeline::select::{self, one_of};
use wakeline::{Exchanger, Latch, Wait};

use super::unspent;
use crate::common::{Task, forget, now, panic_message, waker_fn, with_budget_spent};

#[test]
fn once_one_offer_is_taken_the_others_cannot_be() {
    let (a, b, exchanger) = (channel::bounded(0), channel::bounded(0), Exchanger::new());
    let mut choice = Task::queued(one_of((a.0.send(1), b.0.send(2), exchanger.exchange(3))));
    assert_eq!(b.1.try_recv(), Ok(2));
    assert_eq!(a.1.try_recv(), Err(TryRecvError::Empty));
    assert!(exchanger.try_exchange(4).is_err());
    let mut receiver = Task::queued(a.1.recv());
    let (first, second, third) = choice.woken_and_ready();
    assert_eq!((unspent(first), second, unspent(third)), (1, Ok(Ok(())), 3));
    receiver.assert_pending();
}

#[test]
fn a_partner_s_choice_stands_against_an_arm_that_became_ready_first() {
    let (latch, exchanger) = (Latch::new(), Exchanger::new());
    let mut choice = Task::queued(one_of((latch.wait(), exchanger.exchange(1))).biased());
    latch.open();
    assert_eq!(now(exchanger.exchange(2)), 1);
    let (opened, exchanged) = choice.woken_and_ready();
    assert_eq!((opened.is_ok(), exchanged), (false, Ok(2)));
}

#[test]
fn offers_behind_a_spent_one_are_taken_in_order() {
    let (a, b) = (channel::bounded(0), channel::bounded(0));
    let _spent = Task::queued(one_of((a.0.send(0), b.0.send(0))));
    let _behind = (
        Task::queued(one_of((a.0.send(1),))),
        Task::queued(a.0.send(2)),
    );
    assert_eq!(b.1.try_recv(), Ok(0));
    assert!(a.1.try_iter().eq([1, 2]));
}

#[test]
fn a_receive_arm_takes_nothing_once_the_choice_is_made_and_passes_its_wake_up_on() {
    for by_try_send in [false, true] {
        let (out, back) = (channel::bounded(0), channel::bounded(0));
        let mut choice = Task::queued(one_of((back.1.recv(), out.0.send(1))).biased());
        let mut next = Task::queued(back.1.recv());
        let _offer = match by_try_send {
            true => back.0.try_send(2).map(|()| None).unwrap(),
            false => Some(Task::queued(back.0.send(2))),
        };
        assert_eq!(out.1.try_recv(), Ok(1));
        assert_eq!(choice.woken_and_ready().1, Ok(Ok(())));
        assert_eq!(next.woken_and_ready(), Ok(2));
    }
}

#[test]
fn two_facing_selects_agree_on_one_meeting() {
    for _ in 0..50 {
        let (there, back) = (channel::bounded(0), channel::bounded(0));
        let mut left = Task::queued(one_of((there.0.send('l'), back.1.recv())));
        let (right_sent, right_got) = now(one_of((back.0.send('r'), there.1.recv())));
        let (left_sent, left_got) = left.woken_and_ready();
        assert_eq!((right_got, unspent(right_sent)), (Ok(Ok('l')), 'r'));
        assert!(left_sent.is_ok() && left_got.is_err());
    }
}

#[test]
fn a_select_never_pairs_with_itself() {
    let ((tx, rx), exchanger, mut batch) = (channel::bounded(0), Exchanger::new(), Vec::new());
    let exchanges = (exchanger.exchange(1), exchanger.exchange(2));
    let mut choice = Task::queued(one_of((
        tx.send(0),
        rx.recv(),
        rx.recv_many(&mut batch, 2),
        exchanges,
    )));
    for _ in 0..10 {
        assert!(!choice.is_woken());
        choice.assert_pending();
    }
    let (sent, _, _, (first, second)) = unspent(choice.cancel());
    assert_eq!((unspent(sent), unspent(first), unspent(second)), (0, 1, 2));
}

#[test]
fn its_own_receive_arm_does_not_swallow_the_wake_up_for_its_offer() {
    let (tx, rx) = channel::bounded(0);
    let mut choice = Task::queued(one_of((rx.recv(), tx.send(1))).biased());
    let mut plain = Task::new(tx.send(2));
    // The select's arm is first in the queue, and is woken for a message that somebody else gets.
    plain.assert_pending();
    drop(plain);
    choice.assert_pending();
    assert_eq!(now(rx.recv()), Ok(1));

    let mut asleep = Task::queued(rx.recv());
    drop(choice);
    let mut choice = Task::queued(one_of((rx.recv(), tx.send(3))).biased());
    assert_eq!(asleep.woken_and_ready(), Ok(3));
    assert_eq!(choice.woken_and_ready().1, Ok(Ok(())));
}

#[test]
fn a_partner_that_came_while_another_arm_was_stepped_is_not_left_asleep() {
    let ((tx, rx), exchanger) = (channel::bounded(0), Exchanger::new());
    let (receiver, party) = (
        RefCell::new(Task::new(rx.recv())),
        RefCell::new(Task::new(exchanger.exchange(2))),
    );
    // A stop that polls the partner, from its second poll on.
    fn meddling<'a, F: Future>(partner: &'a RefCell<Task<F>>) -> impl Wait + 'a {
        let mut polls = 0;
        select::stop(poll_fn(move |_| {
            polls += 1;
            if polls == 2 {
                partner.borrow_mut().assert_pending();
            }
            Poll::<()>::Pending
        }))
    }

    let mut sending = Task::queued(one_of((tx.send(1), meddling(&receiver))).biased());
    sending.assert_pending();
    assert_eq!(receiver.borrow_mut().woken_and_ready(), Ok(1));
    assert_eq!(sending.woken_and_ready().0, Ok(Ok(())));

    let mut exchanging = Task::queued(one_of((exchanger.exchange(1), meddling(&party))).biased());
    assert_eq!(exchanging.ready().0, Ok(2));
    assert_eq!(party.borrow_mut().woken_and_ready(), 1);
}

#[test]
fn an_arm_with_a_stop_of_its_own_is_still_one_arm() {
    let (a, b, stop) = (channel::bounded(0), channel::bounded(0), Latch::new());
    let mut choice = Task::queued(
        one_of((
            a.0.send(1).until(stop.wait()),
            b.0.send(2).until(pending::<()>()),
        ))
        .biased(),
    );
    stop.open();
    assert_eq!((b.1.try_recv(), a.1.try_recv().ok()), (Ok(2), None));
    let (first, second) = choice.woken_and_ready();
    assert_eq!((unspent(first), second), (1, Ok(Ok(Ok(())))));
}

#[test]
fn giving_up_reports_a_meeting_that_has_happened() {
    let (tx, rx) = channel::bounded(0);
    let mut choice = Task::queued(one_of((tx.send(1), tx.send(2))).biased());
    assert_eq!(rx.try_recv(), Ok(1));
    let (first, second) = choice.cancel().unwrap();
    assert_eq!((first, unspent(second)), (Ok(Ok(())), 2));
}

#[test]
fn a_dropped_select_takes_its_offers_back_and_a_forgotten_one_gives_only_one() {
    let (tx, rx) = channel::bounded(0);
    let offers = || Task::queued(one_of((tx.send(1), tx.send(2), rx.recv())).biased());
    assert_eq!(offers().drop_and_count_wakers(), 0);
    assert_eq!(rx.try_iter().count(), 0);
    forget(offers());
    assert!(rx.try_iter().eq([1]));
}

#[test]
fn no_offer_can_be_taken_after_another_arm_has_sent_and_unwound() {
    let (meeting, (tx, rx)) = (channel::bounded(0), channel::bounded(1));
    tx.try_send(0).unwrap();
    let mut choice = Task::queued(one_of((meeting.0.send(1), tx.send(2))));
    assert_eq!(rx.try_recv(), Ok(0));
    let _receiver = Task::queued_with(rx.recv(), &waker_fn(|| panic!("waker")));
    assert_eq!(panic_message(|| choice.poll()), "waker");
    assert_eq!((rx.len(), meeting.1.try_recv().ok()), (1, None));
    let (offered, sent) = choice.ready();
    assert_eq!((unspent(offered), sent), (1, Ok(Ok(()))));
}

#[test]
fn an_offer_stands_again_once_an_arm_that_unwound_has_been_polled_on() {
    let ((tx, rx), mut polls) = (channel::bounded(0), 0);
    let stop = select::stop(poll_fn(|_| {
        polls += 1;
        assert!(polls != 2, "stop");
        Poll::<()>::Pending
    }));
    let mut choice = Task::queued(one_of((tx.send(1), stop)));
    assert_eq!(panic_message(|| choice.poll()), "stop");
    let mut receiver = Task::queued(rx.recv());
    choice.assert_pending();
    assert_eq!(receiver.woken_and_ready(), Ok(1));
    assert_eq!(choice.woken_and_ready().0, Ok(Ok(())));
}

#[test]
fn a_receive_arm_that_unwound_from_the_sender_s_waker_still_gets_the_message() {
    for has_waited in [false, true] {
        let ((tx, rx), idle) = (channel::bounded(0), Latch::new());
        let mut choice = Task::new(one_of((rx.recv(), idle.wait())));
        if has_waited {
            choice.assert_pending();
        }
        let _sender = Task::queued_with(tx.send(1), &waker_fn(|| panic!("waker")));
        assert_eq!(panic_message(|| choice.poll()), "waker");
        assert_eq!(choice.ready().0, Ok(Ok(1)));
    }
}

#[test]
fn an_arm_whose_stop_has_unwound_still_receives() {
    crate::common::within_deadline(|| {
        let ((tx, rx), panics) = (channel::bounded(0), std::cell::Cell::new(false));
        let stop = poll_fn(|_| {
            assert!(!panics.take(), "stop");
            Poll::<()>::Pending
        });
        let mut choice = Task::queued(one_of((rx.recv().until(stop),)));
        panics.set(true);
        assert_eq!(panic_message(|| choice.poll()), "stop");
        assert_eq!(tx.try_send(1), Ok(()));
        assert_eq!(choice.woken_and_ready().0, Ok(Ok(Ok(1))));
    });
}

#[test]
fn only_one_offer_can_be_taken_with_the_budget_spent() {
    let (tx, rx) = channel::bounded(0);
    let mut choice = Task::new(one_of((tx.send(1), tx.send(2))));
    with_budget_spent(|| choice.assert_pending());
    choice.assert_pending();
    assert_eq!(rx.try_iter().count(), 1);
}

#[test]
fn a_select_cannot_take_the_offer_of_one_that_has_chosen() {
    let (a, b) = (channel::bounded(0), channel::bounded(0));
    let _spent = Task::queued(one_of((a.0.send(1), b.0.send(2))));
    assert_eq!(b.1.try_recv(), Ok(2));
    let mut receiving = Task::queued(one_of((a.1.recv(),)));
    let _offer = Task::queued(a.0.send(3));
    assert_eq!(receiving.woken_and_ready().0, Ok(Ok(3)));
}

#[test]
fn a_select_that_was_missed_wakes_the_other_select_and_not_its_own_arm() {
    let ((tx, rx), mut polls) = (channel::bounded(0), 0);
    let other = RefCell::new(Task::new(one_of((rx.recv(),))));
    let meddling = select::stop(poll_fn(|_| {
        polls += 1;
        if polls == 2 {
            other.borrow_mut().assert_pending();
        }
        Poll::<()>::Pending
    }));
    let mut choice = Task::queued(one_of((rx.recv(), tx.send(1), meddling)).biased());
    choice.assert_pending();
    assert_eq!(other.borrow_mut().woken_and_ready().0, Ok(Ok(1)));
    assert_eq!(choice.woken_and_ready().1, Ok(Ok(())));
}

#[test]
fn a_partner_that_came_before_a_choice_was_taken_back_is_not_left_asleep() {
    let ((tx, rx), (out, from_out)) = (channel::bounded(0), channel::bounded(0));
    let mut choice = Task::queued(one_of((rx.recv(), out.send(2))));
    let partner = Arc::new(Mutex::new(Task::new(async move { from_out.recv().await })));
    let meddler = partner.clone();
    let waker = waker_fn(move || {
        meddler.lock().unwrap().assert_pending();
        panic!("waker");
    });
    let _sender = Task::queued_with(tx.send(1), &waker);
    assert_eq!(panic_message(|| choice.poll()), "waker");
    assert_eq!(rx.try_recv(), Ok(1));
    choice.assert_pending();
    assert_eq!(partner.lock().unwrap().woken_and_ready(), Ok(2));
}

#[test]
fn a_select_that_was_missed_wakes_one_receiver_and_every_stream() {
    let ((tx, rx), mut polls) = (channel::bounded(0), 0);
    let mut stream = rx.clone();
    let others = RefCell::new((
        [(); 2].map(|()| Task::new(rx.recv())),
        Task::new(futures::StreamExt::next(&mut stream)),
    ));
    let meddling = select::stop(poll_fn(|_| {
        polls += 1;
        if polls == 2 {
            let (receivers, stream) = &mut *others.borrow_mut();
            receivers.iter_mut().for_each(Task::assert_pending);
            stream.assert_pending();
        }
        Poll::<()>::Pending
    }));
    let mut choice = Task::queued(one_of((tx.send(1), meddling)).biased());
    choice.assert_pending();
    let (receivers, stream) = &*others.borrow();
    assert_eq!(receivers.each_ref().map(Task::wakes), [1, 0]);
    assert!(stream.is_woken());
}

#[test]
fn a_close_is_not_chosen_beside_an_offer_that_has_been_taken() {
    let (a, b) = (channel::bounded(0), channel::bounded(0));
    let mut choice = Task::queued(one_of((a.0.send(1), b.0.send(2))).biased());
    assert_eq!(b.1.try_recv(), Ok(2));
    drop(a.1);
    let (first, second) = choice.woken_and_ready();
    assert_eq!((unspent(first), second), (1, Ok(Ok(()))));
}

/// A stop that never fires, and runs `meddle` in its second poll, while the choice is busy.
fn on_second_poll(mut meddle: impl FnMut()) -> impl Wait {
    let mut polls = 0;
    select::stop(poll_fn(move |_| {
        polls += 1;
        if polls == 2 {
            meddle();
        }
        Poll::<()>::Pending
    }))
}

#[test]
fn a_receive_arm_that_is_woken_for_its_own_offer_passes_the_wake_up_on() {
    let ((tx, rx), out) = (channel::bounded(0), channel::bounded(0));
    let spent_offer = || {
        let spent = Task::queued(one_of((tx.send(0), out.0.send(0))));
        assert_eq!(out.1.try_recv(), Ok(0));
        spent
    };
    let receivers = RefCell::new(Vec::new());
    let meddling = on_second_poll(|| {
        (receivers.borrow_mut()).extend([(); 2].map(|()| Task::queued(rx.recv())));
    });
    let _before = spent_offer();
    let mut choice = Task::queued(one_of((rx.recv(), tx.send(1), meddling)).biased());
    let _behind = spent_offer();
    choice.assert_pending();

    // The select's arm is now first in the queue, and gets the wake-up of the dropped receiver.
    let [first, mut second] = <[_; 2]>::try_from(receivers.take()).ok().unwrap();
    drop(first);
    assert!(choice.is_woken() && !second.is_woken());
    choice.assert_pending();
    assert_eq!(second.woken_and_ready(), Ok(1));
}

/// That test's spent offers try their arms in random order.
#[test]
fn that_wake_up_is_passed_on_whatever_the_order_of_the_arms() {
    (0..256).for_each(|_| a_receive_arm_that_is_woken_for_its_own_offer_passes_the_wake_up_on());
}

#[test]
fn an_offer_does_not_wake_its_own_select() {
    let (tx, rx) = channel::bounded(0);
    assert!(!Task::queued(one_of((rx.recv(), tx.send(1))).biased()).is_woken());
}

#[test]
fn an_offer_wakes_one_receiver_however_often_its_select_is_polled() {
    let (tx, rx) = channel::bounded(0);
    let receivers = [(); 2].map(|()| Task::queued(rx.recv()));
    let mut choice = Task::queued(one_of((tx.send(1), rx.recv())).biased());
    choice.assert_pending();
    assert_eq!(receivers.each_ref().map(Task::wakes), [1, 0]);
}

#[test]
fn a_select_that_was_missed_wakes_nobody_for_an_offer_that_is_gone() {
    let (a, b) = (channel::bounded(0), channel::bounded(0));
    let from_b = b.1.clone();
    let takes_from_b = waker_fn(move || assert_eq!(from_b.try_recv(), Ok(2)));
    let receivers = RefCell::new([Task::new(a.1.recv()), Task::new(b.1.recv())]);
    let meddling = on_second_poll(|| {
        let [on_a, on_b] = &mut *receivers.borrow_mut();
        assert!(on_a.poll_with(&takes_from_b).is_pending());
        on_b.assert_pending();
    });
    let mut choice = Task::queued(one_of((a.0.send(1), b.0.send(2), meddling)).biased());
    assert_eq!(choice.ready().1, Ok(Ok(())));
    assert!(!receivers.borrow()[1].is_woken());
}

#[test]
fn a_receive_arm_that_was_woken_in_vain_wakes_nobody() {
    for has_chosen in [false, true] {
        let ((tx, rx), out) = (channel::bounded(0), channel::bounded(0));
        let mut choice = Task::queued(one_of((rx.recv(), out.0.send(1))).biased());
        let next = Task::queued(rx.recv());
        drop(Task::queued(tx.send(2)));
        if has_chosen {
            assert_eq!(out.1.try_recv(), Ok(1));
        }
        assert_eq!(choice.poll().is_ready(), has_chosen);
        assert!(!next.is_woken());
    }
}

#[test]
fn a_receive_arm_that_takes_an_offer_has_used_its_wake_up() {
    let (tx, rx) = channel::bounded(0);
    let mut choice = Task::queued(one_of((rx.recv(),)));
    let others = [(); 2].map(|()| Task::queued(rx.recv()));
    let _offers = [1, 2].map(|n| Task::queued(tx.send(n)));
    assert_eq!(choice.woken_and_ready().0, Ok(Ok(1)));
    assert_eq!(others.each_ref().map(Task::wakes), [1, 0]);
}

#[test]
fn a_waiting_offer_makes_a_receive_arm_ready_at_the_first_look() {
    let ((tx, rx), open) = (channel::bounded(0), Latch::new());
    let _offer = Task::queued(tx.send(1));
    open.open();
    assert_eq!(now(one_of((rx.recv(), open.wait())).biased()).0, Ok(Ok(1)));
}

/// A future that never ends, and takes an offer of its own select in its third poll. The failed try
/// in its second poll makes the select expect a receiver inside it.
fn takes_on_third_poll(rx: &channel::Receiver<u8>) -> impl Wait {
    let mut polls = 0;
    select::stop(poll_fn(move |_| {
        polls += 1;
        if polls > 1 {
            assert_eq!(rx.try_recv().is_ok(), polls == 3);
        }
        Poll::<()>::Pending
    }))
}

#[test]
#[cfg_attr(not(feature = "std"), ignore = "threads cannot be told apart")]
fn a_receive_arm_passes_its_wake_up_on_if_the_choice_is_made_earlier_in_the_same_poll() {
    /// A receiver that has lost this many races has a claim, which keeps the arm from trying.
    const LOSSES: usize = 16;

    for losses in [0, LOSSES] {
        let ((tx, rx), out) = (channel::bounded(0), channel::bounded(0));
        let mut first = Task::queued(rx.recv());
        for _ in 0..losses {
            drop(Task::queued(tx.send(0)));
            first.assert_pending();
        }
        let arms = (out.0.send(0), takes_on_third_poll(&out.1), rx.recv());
        let mut choice = Task::queued(one_of(arms).biased());
        let mut next = Task::queued(rx.recv());
        choice.assert_pending();
        let _offers = [1, 2].map(|n| Task::queued(tx.send(n)));
        choice.assert_pending();
        let (sent, _, received) = choice.woken_and_ready();
        assert_eq!((sent, received.is_ok()), (Ok(Ok(())), false));
        assert_eq!(first.woken_and_ready(), Ok(1));
        assert_eq!(next.woken_and_ready(), Ok(2));
    }
}

#[test]
fn a_waker_that_another_arm_runs_does_not_count_as_a_receiver_inside_a_future() {
    let (meeting, (tx, rx)) = (channel::bounded(0), channel::bounded(1));
    tx.try_send(0).unwrap();
    let meddling = on_second_poll(|| assert!(meeting.1.try_recv().is_err()));
    let mut choice = Task::queued(one_of((meeting.0.send(1), meddling, tx.send(2))).biased());
    choice.assert_pending();
    assert_eq!(rx.try_recv(), Ok(0));
    let taker = meeting.1.clone();
    let _receiver = Task::queued_with(rx.recv(), &waker_fn(move || _ = taker.try_recv()));
    let (offered, _, sent) = choice.woken_and_ready();
    assert_eq!((unspent(offered), sent), (1, Ok(Ok(()))));
}

#[test]
fn a_receive_arm_that_unwound_from_passing_a_spare_wake_up_on_still_gets_the_message() {
    let ((tx, rx), out) = (channel::bounded(0), channel::bounded(0));
    let _first = Task::queued(rx.recv());
    let mut choice = Task::queued(one_of((rx.recv(), out.0.send(0))));
    let _last = Task::queued_with(rx.recv(), &waker_fn(|| panic!("receiver")));
    // The arm takes the offer while it is still queued, and the sender's waker then wakes the arm.
    let other = tx.clone();
    let sends_too = waker_fn(move || other.try_send(2).unwrap());
    let _sender = Task::queued_with(tx.send(1), &sends_too);
    assert_eq!(panic_message(|| choice.poll()), "receiver");
    assert_eq!(choice.ready().0, Ok(Ok(1)));
}

#[test]
fn a_biased_select_prefers_its_send_to_the_offer_of_the_select_that_faces_it() {
    let (there, back) = (channel::bounded(0), channel::bounded(0));
    let mut facing = Task::queued(one_of((there.1.recv(), back.0.send(2))));
    let mut choice = Task::queued(one_of((there.0.send(1), back.1.recv())).biased());
    assert_eq!(facing.woken_and_ready().0, Ok(Ok(1)));
    assert_eq!(choice.woken_and_ready().0, Ok(Ok(())));
}
