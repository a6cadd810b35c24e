//! Misuses of `oneshot`, `watch` and `broadcast`.
//!
//! A sender cannot be narrowed to send a value that dies before the receiver expects.
//!
//! ```compile_fail,E0597
//! let (sender, mut receiver) = wakeline::oneshot::channel::<&'static u8>();
//! let short = 1;
//! let sender: wakeline::oneshot::Sender<&u8> = sender;
//! sender.send(&short).unwrap();
//! ```
//!
//! ```compile_fail,E0597
//! let (sender, receiver) = wakeline::watch::channel::<&'static u8>(&0);
//! let short = 1;
//! let sender: wakeline::watch::Sender<&u8> = sender;
//! sender.send_replace(&short);
//! ```
//!
//! ```compile_fail,E0597
//! let (sender, receiver) = wakeline::broadcast::channel::<&'static u8>(1);
//! let short = 1;
//! let sender: wakeline::broadcast::Sender<&u8> = sender;
//! sender.send(&short).unwrap();
//! ```
//!
//! A oneshot receiver drops an unread value, so it cannot outlive what the value borrows.
//!
//! ```compile_fail,E0597
//! let (sender, receiver) = wakeline::oneshot::channel();
//! let short = 1;
//! sender.send(&short).unwrap();
//! ```
//!
//! A watched value cannot be kept beyond its borrow.
//!
//! ```compile_fail,E0505
//! let (sender, receiver) = wakeline::watch::channel(1);
//! let borrow = receiver.borrow();
//! let value: &u8 = &borrow;
//! drop(borrow);
//! assert_eq!(*value, 1);
//! ```
