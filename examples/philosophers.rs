//! The dining philosophers, with `lock_all`, on smol.
//!
//! If each picked up the left fork and then the right, all five could hold one and wait for ever.
//! `lock_all` takes mutexes in an order that everyone shares, whatever order they are named in, so
//! that circle cannot form.

use smol::future::yield_now;
use wakeline::{Mutex, lock_all};

const SEATS: usize = 5;
const MEALS: usize = 100;

/// Each fork counts the meals that it was used for.
static FORKS: [Mutex<usize>; SEATS] = [const { Mutex::new(0) }; SEATS];

async fn dine(seat: usize) {
    for _ in 0..MEALS {
        let [mut left, mut right] = lock_all([&FORKS[seat], &FORKS[(seat + 1) % SEATS]]).await;
        let before = (*left, *right);
        yield_now().await; // Eats, while the neighbours reach for these forks.
        (*left, *right) = (before.0 + 1, before.1 + 1);
        drop((left, right));
        yield_now().await; // Thinks.
    }
}

fn main() {
    let philosophers: Vec<_> = (0..SEATS).map(|seat| smol::spawn(dine(seat))).collect();
    smol::block_on(async {
        for philosopher in philosophers {
            philosopher.await;
        }
        for fork in &FORKS {
            assert_eq!(
                *fork.lock().await,
                2 * MEALS,
                "two neighbours, never at once"
            );
        }
    });
    println!("{SEATS} philosophers ate {MEALS} meals each");
}
