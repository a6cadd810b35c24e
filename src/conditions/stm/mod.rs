//! Transactional memory: blocks that read and write several variables as one step.
//!
//! Shared data lives in [`TVar`]s. [`atomically`] runs a closure on a private log, and then commits
//! all of its writes at once. If another transaction has meanwhile written something that it read,
//! the run is thrown away and the closure runs again. There is no lock order to get wrong, and two
//! functions that take a [`Transaction`] make one atomic step by being called in the same closure.
//!
//! A closure waits for a condition with [`Transaction::retry`] or [`Transaction::check`], and
//! offers an alternative with [`Transaction::or_else`]. One that can fail goes to
//! [`try_atomically`].
//!
//! ```
//! use wakeline::stm::{Retry, TVar, Transaction, atomically};
//!
//! /// Waits until the account holds enough.
//! fn withdraw(tx: &mut Transaction, account: &TVar<u32>, sum: u32) -> Result<(), Retry> {
//!     let balance = tx.read(account)?;
//!     tx.check(balance >= sum)?;
//!     tx.write(account, balance - sum);
//!     Ok(())
//! }
//!
//! # smol::block_on(async {
//! let (current, savings, shop) = (TVar::new(10), TVar::new(100), TVar::new(0));
//! atomically(|tx| {
//!     tx.or_else(|tx| withdraw(tx, &current, 30), |tx| withdraw(tx, &savings, 30))?;
//!     tx.update(&shop, |takings| takings + 30)
//! })
//! .await;
//! assert_eq!((current.get(), savings.get(), shop.get()), (10, 70, 30));
//! # });
//! ```
//!
//! # The closure
//!
//! It may run any number of times, and only its writes to `TVar`s are undone. Every run sees a
//! state that really existed, even a run that is thrown away: a read that would show anything else
//! fails with [`Retry`]. No lock is held while it runs, nor while a value is cloned or dropped.
//!
//! It may create `TVar`s, and store them in others. A transaction that it runs to its end, by
//! blocking for example, is a separate one: that sees none of the outer writes, and commits by
//! itself in each outer run. If it writes what the outer one read, it spoils each of those runs. To
//! nest, pass the `Transaction` on.
//!
//! # Fairness
//!
//! Transactions on different variables share no lock, and those that only read never spoil a run.
//! Among the rest, the first to commit wins.
//!
//! A transaction that has lost 4 runs, or been woken 16 times only to retry, gets *priority* on
//! what it reads. Transactions that would write there yield to it, unless they were delayed before
//! it was. Priority lasts from the wake-up, if there was one, to the end of one run. It lapses
//! after 8 yields in all, and each time that proves too few, the next priority gets four times as
//! many, up to 16,384 if it starts at a wake-up. So a transaction of any length commits, and one
//! that is stuck or no longer polled delays others only for a bounded number of polls.
//!
//! Priority does not make a condition true: a transaction that needs several things free at once
//! can starve among rivals that each need one.
//!
//! One poll runs the closure at most 8 times, and then yields.
//!
//! # Costs
//!
//! A run allocates its log, and each write its value. A sleeping transaction allocates for each
//! variable that it read, and a commit wakes all who read what it wrote. Where the data is known in
//! advance and there is no condition to wait for, [`lock_all`](crate::lock_all) does less work.

mod clock;
mod contention;
mod error;
mod raw;
mod transaction;
mod tvar;
mod waits;

pub use error::{Abort, Retry};
pub use transaction::Transaction;
pub use tvar::TVar;
pub use waits::{Atomically, TryAtomically, atomically, try_atomically};
