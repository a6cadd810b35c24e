//! A request cannot borrow from its caller, who may leak the call:
//!
//! ```compile_fail,E0373
//! let (handle, _object) = wakeline::active::object(0, 1);
//! let local = 1;
//! drop(handle.call(|state| *state += local));
//! ```
//!
//! Nor can a guard:
//!
//! ```compile_fail,E0373
//! let (handle, _object) = wakeline::active::object(0, 1);
//! let local = 1;
//! drop(handle.call(|_| ()).when(|state| *state == local));
//! ```
//!
//! A result that is not `Send` cannot leave the object:
//!
//! ```compile_fail,E0277
//! let (handle, _object) = wakeline::active::object(std::rc::Rc::new(0), 1);
//! drop(handle.call(|state| state.clone()));
//! ```
//!
//! An object is started once:
//!
//! ```compile_fail,E0382
//! let (_handle, object) = wakeline::active::object(0, 1);
//! drop((smol::spawn(object), smol::spawn(object)));
//! ```
//!
//! One whose state is not `Send` stays on its thread:
//!
//! ```compile_fail,E0277
//! let (_handle, object) = wakeline::active::object(std::rc::Rc::new(0), 1);
//! std::thread::spawn(move || drop(object));
//! ```
