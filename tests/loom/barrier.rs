use std::sync::Arc;

use wakeline::{Barrier, Wait};

use crate::support::{Checked, block_on, model, model_with, poll_once, spawn};

#[test]
fn three_parties_see_each_others_writes_and_one_leads() {
    model_with(2, || {
        let shared = Arc::new((Barrier::new(3), <[Checked; 3]>::default()));
        let party = |index: usize| {
            let shared = shared.clone();
            move || {
                shared.1[index].bump();
                let result = block_on(shared.0.wait());
                assert_eq!(shared.1.each_ref().map(Checked::get), [1; 3]);
                usize::from(result.is_leader())
            }
        };
        let threads = [spawn(party(0)), spawn(party(1))];
        let led = party(2)() + threads.map(|t| t.join().unwrap()).iter().sum::<usize>();
        assert_eq!(led, 1);
    });
}

#[test]
fn a_party_that_comes_back_at_once_is_in_the_next_round() {
    model(|| {
        let barrier = Arc::new(Barrier::new(2));
        let twice = move || {
            [0, 1].map(|round| {
                let result = block_on(barrier.wait());
                assert_eq!(result.generation(), round);
                result.is_leader()
            })
        };
        let other = spawn(twice.clone());
        assert_eq!(twice().map(|led| !led), other.join().unwrap());
    });
}

/// With three parties, the one that gives up is beyond the first batch of wakers.
#[test]
fn giving_up_races_the_last_arrival_and_both_agree_on_the_outcome() {
    for parties in [2, 3] {
        model(move || {
            let shared = Arc::new((Barrier::new(parties), Checked::default()));
            let mut waits: Vec<_> = (1..parties).map(|_| Box::pin(shared.0.wait())).collect();
            for wait in &mut waits {
                assert!(poll_once(wait.as_mut()).is_pending());
            }
            let other = shared.clone();
            let last = spawn(move || {
                other.1.bump();
                Box::pin(other.0.wait()).as_mut().cancel().is_ok()
            });
            let counted = waits[parties - 2].as_mut().cancel().is_ok();
            assert!(!counted || shared.1.get() == 1);
            assert_eq!(last.join().unwrap(), counted);
        });
    }
}

#[cfg(feature = "blocking")]
#[test]
fn threads_block_at_the_barrier() {
    model(|| {
        let barrier = Arc::new(Barrier::new(2));
        let leads = move || barrier.wait().blocking().is_leader();
        let other = spawn(leads.clone());
        assert_ne!(leads(), other.join().unwrap());
    });
}
