//! The exchanger and the cell are invariant, so a short borrow cannot be passed off as a long one.
//!
//! ```compile_fail,E0597
//! let exchanger = wakeline::Exchanger::<&'static str>::new();
//! let short = String::new();
//! let shortened: &wakeline::Exchanger<&str> = &exchanger;
//! let _ = shortened.try_exchange(&short);
//! ```
//!
//! ```compile_fail,E0597
//! let cell = wakeline::OnceCell::<&'static str>::new();
//! let short = String::new();
//! let shortened: &wakeline::OnceCell<&str> = &cell;
//! let _ = shortened.set(&short);
//! ```
//!
//! Forgetting an exchange does not let its value outlive what it borrows.
//!
//! ```compile_fail,E0505
//! let exchanger = wakeline::Exchanger::new();
//! let short = String::new();
//! std::mem::forget(Box::pin(exchanger.exchange(short.as_str())));
//! drop(short);
//! let _ = exchanger.try_exchange("");
//! ```
//!
//! A cell cannot be emptied while its value is borrowed.
//!
//! ```compile_fail,E0502
//! async fn read_after_take(mut cell: wakeline::OnceCell<String>) -> usize {
//!     let value = cell.wait().await;
//!     cell.take();
//!     value.len()
//! }
//! ```
