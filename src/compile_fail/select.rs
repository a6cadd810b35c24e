//! A wait that others can make take effect is no arm.
//!
//! ```compile_fail,E0080
//! let barrier = wakeline::Barrier::new(2);
//! let _ = wakeline::select::one_of((barrier.wait(),));
//! ```
//!
//! ```compile_fail,E0080
//! let mut party = wakeline::Phaser::new().register();
//! let _ = wakeline::select::one_of((party.wait(),));
//! ```
//!
//! ```compile_fail,E0080
//! use wakeline::Wait;
//! let (handle, _object) = wakeline::active::object(0, 1);
//! let _ = wakeline::select::one_of((handle.call(|count| *count += 1).until(async {}),));
//! ```
//!
//! `one_of` takes a future from elsewhere only through `abandonable`.
//!
//! ```compile_fail,E0277
//! let _ = wakeline::select::one_of((async {},));
//! ```
