//! Transactional memory. A transaction that is run inside another's closure stands for a thread that
//! commits at that very moment.

mod fairness;
mod foreign_code;
mod isolation;
mod retry;
mod traits;
mod transfers;

use wakeline::stm::{Retry, TVar, Transaction, atomically};

use crate::common::now;

fn set<T: Clone + Send + Sync + 'static>(var: &TVar<T>, value: T) {
    now(atomically(|tx| {
        tx.write(var, value.clone());
        Ok(())
    }));
}

/// Takes one from a count, once there is one.
fn take(tx: &mut Transaction, count: &TVar<u32>) -> Result<(), Retry> {
    let left = tx.read(count)?;
    tx.check(left > 0)?;
    tx.write(count, left - 1);
    Ok(())
}

fn zeros(count: usize) -> Vec<TVar<u32>> {
    (0..count).map(|_| TVar::new(0)).collect()
}
