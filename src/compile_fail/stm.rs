//! A `TVar` is invariant.
//!
//! ```compile_fail,E0308
//! use wakeline::stm::TVar;
//!
//! fn narrow(var: TVar<for<'a> fn(&'a u8)>) -> TVar<fn(&'static u8)> {
//!     var
//! }
//! ```
//!
//! Its value is shared between threads.
//!
//! ```compile_fail,E0277
//! wakeline::stm::TVar::new(std::cell::Cell::new(0));
//! ```
