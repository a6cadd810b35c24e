use std::sync::Arc;

use wakeline::{Exchanger, Expired, Wait};

use crate::support::{Checked, block_on, model, poll_once, spawn};

#[test]
fn partners_see_what_was_written_to_each_others_values() {
    model(|| {
        let exchanger = Arc::new(Exchanger::new());
        let party = move |bumps| {
            let value = Checked::default();
            (0..bumps).for_each(|_| value.bump());
            block_on(exchanger.exchange(value)).get()
        };
        let twin = party.clone();
        let other = spawn(move || twin(1));
        assert_eq!((party(2), other.join().unwrap()), (1, 2));
    });
}

#[test]
fn of_three_who_give_up_two_swap_or_none_does() {
    model(|| {
        let exchanger = Arc::new(Exchanger::new());
        let party = |value: usize| {
            let exchanger = exchanger.clone();
            move || {
                let mut wait = Box::pin(exchanger.exchange(value));
                let outcome = match poll_once(wait.as_mut()) {
                    std::task::Poll::Ready(theirs) => Ok(theirs),
                    std::task::Poll::Pending => wait.as_mut().cancel(),
                };
                let swapped = outcome.is_ok();
                let held = outcome.unwrap_or_else(Expired::into_inner);
                assert_eq!(held != value, swapped);
                held
            }
        };
        let [b, c] = [spawn(party(1)), spawn(party(2))];
        let held = [party(0)(), b.join().unwrap(), c.join().unwrap()];
        assert_eq!(held.map(|partner| held[partner]), [0, 1, 2]);
    });
}

#[test]
fn a_drop_races_the_partner_and_each_value_is_dropped_once() {
    model(|| {
        let (exchanger, value) = (Arc::new(Exchanger::new()), Arc::new(()));
        let mut wait = Box::pin(exchanger.exchange(value.clone()));
        assert!(poll_once(wait.as_mut()).is_pending());
        let (other, offer) = (exchanger.clone(), value.clone());
        let partner = spawn(move || drop(other.try_exchange(offer)));
        drop(wait);
        partner.join().unwrap();
        assert_eq!(Arc::strong_count(&value), 1);
    });
}
