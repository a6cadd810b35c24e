//! `select!` and its typed form.

mod any_future;
mod choosing;
mod dormant;
mod meeting;
mod partners;
mod patterns;
mod stress;
mod syntax;

use wakeline::Expired;

/// What a losing arm handed back.
#[track_caller]
fn unspent<T, U>(arm: Result<T, Expired<U>>) -> U {
    arm.err().expect("the arm was chosen").into_inner()
}
