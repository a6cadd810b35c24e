//! Booking seats with transactional memory, on smol.
//!
//! A party needs its seats and its money in one step. It prefers the stalls, takes the balcony
//! otherwise, and waits if both are full. Each rule is a small function, and `atomically` makes one
//! step of them with no lock order and no signalling.

use smol::future::yield_now;
use wakeline::stm::{Retry, TVar, Transaction, atomically};

const PARTIES: u32 = 40;
const WALLET: u32 = 100;

#[derive(Clone)]
struct Section {
    free: TVar<u32>,
    price: u32,
}

/// Moves `amount`, waiting until there is that much.
fn shift(tx: &mut Transaction, from: &TVar<u32>, to: &TVar<u32>, amount: u32) -> Result<(), Retry> {
    let available = tx.read(from)?;
    tx.check(available >= amount)?;
    tx.write(from, available - amount);
    tx.update(to, |held| held + amount)
}

/// Books, watches the show and leaves. Returns what the party paid.
async fn attend(size: u32, [stalls, balcony]: [Section; 2], till: TVar<u32>) -> u32 {
    let (wallet, seats) = (TVar::new(WALLET), TVar::new(0));
    let book = |tx: &mut Transaction, section: &Section| {
        // If there are too few seats, the payment is discarded with the rest of the branch.
        shift(tx, &wallet, &till, size * section.price)?;
        shift(tx, &section.free, &seats, size)?;
        Ok(section.clone())
    };
    let section =
        atomically(|tx| tx.or_else(|tx| book(tx, &stalls), |tx| book(tx, &balcony))).await;
    yield_now().await;
    atomically(|tx| shift(tx, &seats, &section.free, size)).await;
    assert_eq!(WALLET - wallet.get(), size * section.price);
    size * section.price
}

fn main() {
    let sections = [(6, 20), (4, 12)].map(|(seats, price)| Section {
        free: TVar::new(seats),
        price,
    });
    let till = TVar::new(0);
    let parties: Vec<_> = (0..PARTIES)
        .map(|party| smol::spawn(attend(1 + party % 4, sections.clone(), till.clone())))
        .collect();
    let paid: u32 = parties.into_iter().map(smol::block_on).sum();
    assert_eq!(till.get(), paid);
    assert_eq!(sections.map(|section| section.free.get()), [6, 4]);
    println!("{PARTIES} parties paid {paid}");
}
