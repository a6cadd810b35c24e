//! Selects that face each other on several executors.

use std::sync::Arc;

use wakeline::select::{self, one_of};
use wakeline::{Exchanger, Latch, Semaphore, Wait, channel};

use crate::common::{everywhere, yields};

/// Every party offers numbered messages in every way at once, until one of them has done enough.
/// A lost wake-up hangs it, and an arm that happened besides the chosen one shows in the sums.
#[test]
fn what_is_sent_is_received_once_while_everyone_offers_everything() {
    for parties in [2, 3, 6] {
        let channels = [0, 0].map(channel::bounded::<u64>);
        let shared = Arc::new((channels, Exchanger::new(), Semaphore::new(0), Latch::new()));
        let tallies = everywhere(parties, |party, executor| {
            let shared = shared.clone();
            async move {
                let ([a, b], exchanger, never, done) = &*shared;
                let mut rng = fastrand::Rng::with_seed(party as u64);
                let (mut sent, mut received) = (Vec::new(), Vec::new());
                while sent.len() < 3000 {
                    let message = (sent.len() * 8 + party) as u64;
                    let give_up = rng.bool().then(|| select::stop(yields(rng.usize(1..4))));
                    let arms = (
                        (a.0.send(message), b.0.send(message), a.1.recv(), b.1.recv()),
                        (
                            exchanger.exchange(message),
                            never.acquire(),
                            done.wait(),
                            give_up,
                        ),
                    );
                    let ((to_a, to_b, from_a, from_b), (swapped, _, is_done, gave_up)) = executor
                        .wait(one_of(arms).until(std::future::pending::<()>()))
                        .await
                        .unwrap();
                    let gave = [to_a.is_ok(), to_b.is_ok(), swapped.is_ok()];
                    let others = [
                        from_a.is_ok(),
                        from_b.is_ok(),
                        is_done.is_ok(),
                        gave_up == Some(Ok(())),
                    ];
                    assert_eq!(
                        gave.iter().chain(&others).filter(|&&chosen| chosen).count(),
                        1
                    );
                    sent.extend(gave.contains(&true).then_some(message));
                    received.extend(from_a.or(from_b).map(Result::unwrap).ok().or(swapped.ok()));
                    if is_done.is_ok() {
                        break;
                    }
                }
                done.open();
                assert!(received.iter().all(|message| message % 8 != party as u64));
                (sent, received)
            }
        });
        let (sent, received): (Vec<_>, Vec<_>) = tallies.into_iter().unzip();
        let [sent, received] = [sent, received].map(|lists| {
            let mut all = lists.concat();
            all.sort_unstable();
            all
        });
        assert!(sent.len() >= 3000 && sent == received);
    }
}
