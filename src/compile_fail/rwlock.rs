//! A write guard is invariant.
//!
//! ```compile_fail,E0597
//! let lock = wakeline::RwLock::new("static");
//! let lock: &'static wakeline::RwLock<&'static str> = Box::leak(Box::new(lock));
//! let short = String::new();
//! let mut guard: wakeline::RwLockWriteGuard<'_, &str> = lock.try_write().unwrap();
//! *guard = &short;
//! ```
//!
//! So is an upgradable guard, which can become one.
//!
//! ```compile_fail,E0597
//! let lock = wakeline::RwLock::new("static");
//! let lock: &'static wakeline::RwLock<&'static str> = Box::leak(Box::new(lock));
//! let short = String::new();
//! let guard: wakeline::RwLockUpgradableReadGuard<'_, &str> = lock.try_upgradable_read().unwrap();
//! *guard.try_upgrade().unwrap() = &short;
//! ```
//!
//! So are the mapped write guards, in what they were mapped to.
//!
//! ```compile_fail,E0597
//! use wakeline::RwLockMappedWriteGuard as Guard;
//! fn store(guard: Guard<'_, &'static str>) {
//!     let short = String::new();
//!     let mut guard: Guard<'_, &str> = guard;
//!     *guard = &short;
//! }
//! ```
//!
//! ```compile_fail,E0597
//! use wakeline::OwnedRwLockMappedWriteGuard as Guard;
//! fn store(guard: Guard<(), &'static str>) {
//!     let short = String::new();
//!     let mut guard: Guard<(), &str> = guard;
//!     *guard = &short;
//! }
//! ```
//!
//! A mapped write guard cannot be downgraded.
//!
//! ```compile_fail,E0599
//! let lock = wakeline::RwLock::new(0_u8);
//! let _ = wakeline::RwLockWriteGuard::into_mapped(lock.try_write().unwrap()).downgrade();
//! ```
//!
//! ```compile_fail,E0599
//! let lock = std::sync::Arc::new(wakeline::RwLock::new(0_u8));
//! let _ = wakeline::OwnedRwLockWriteGuard::into_mapped(lock.try_write_owned().unwrap()).downgrade();
//! ```
//!
//! The closure of `downgrade_map` cannot reach inside a `Cell`, which other readers could then set.
//!
//! ```compile_fail,E0596
//! let lock = wakeline::RwLock::new(std::cell::Cell::new(0));
//! let _ = wakeline::RwLockWriteGuard::downgrade_map(lock.try_write().unwrap(), |c| &*c.get_mut());
//! ```
//!
//! Neither kind of reader can write.
//!
//! ```compile_fail,E0594
//! let lock = wakeline::RwLock::new(0);
//! *lock.try_read().unwrap() = 1;
//! ```
//!
//! ```compile_fail,E0594
//! let lock = wakeline::RwLock::new(0);
//! *lock.try_upgradable_read().unwrap() = 1;
//! ```
//!
//! The reference that a mapping sees cannot outlive the guard.
//!
//! ```compile_fail,E0521
//! let lock = wakeline::RwLock::new(0);
//! let mut kept = None;
//! let _ = wakeline::RwLockReadGuard::map(lock.try_read().unwrap(), |data| {
//!     kept = Some(data);
//!     data
//! });
//! ```
//!
//! Mapping an owned guard twice cannot rid it of a borrow that the first mapping brought in.
//!
//! ```compile_fail,E0597
//! use wakeline::OwnedRwLockReadGuard as Guard;
//! fn escape(guard: Guard<(), ()>) -> Guard<(), u8> {
//!     let short = 0;
//!     let guard = Guard::map(guard, |_| Box::leak(Box::new(&short)));
//!     Guard::map(guard, |short| &**short)
//! }
//! ```
//!
//! ```compile_fail,E0597
//! use wakeline::OwnedRwLockReadGuard as Guard;
//! fn escape(guard: Guard<(), ()>) -> Guard<(), u8> {
//!     let short = 0;
//!     let guard = Guard::map(guard, |_| Box::leak(Box::new(&short)));
//!     Guard::try_map(guard, |short| Some(&**short)).unwrap()
//! }
//! ```
//!
//! ```compile_fail,E0597
//! use wakeline::OwnedRwLockMappedWriteGuard as Guard;
//! fn escape(guard: Guard<(), ()>) -> Guard<(), u8> {
//!     let mut short = 0;
//!     let guard = Guard::map(guard, |_| Box::leak(Box::new(&mut short)));
//!     Guard::map(guard, |short| &mut **short)
//! }
//! ```
//!
//! ```compile_fail,E0597
//! use wakeline::OwnedRwLockMappedWriteGuard as Guard;
//! fn escape(guard: Guard<(), ()>) -> Guard<(), u8> {
//!     let mut short = 0;
//!     let guard = Guard::map(guard, |_| Box::leak(Box::new(&mut short)));
//!     Guard::try_map(guard, |short| Some(&mut **short)).unwrap()
//! }
//! ```
//!
//! Nor can mapping a borrowed one.
//!
//! ```compile_fail,E0373
//! use wakeline::RwLockReadGuard as Guard;
//! fn escape(guard: Guard<'static, ()>) -> Guard<'static, u8> {
//!     let short = 0;
//!     let guard = Guard::map(guard, |_| Box::leak(Box::new(&short)));
//!     Guard::map(guard, |short| &**short)
//! }
//! ```
//!
//! An owned read guard is invariant, or a supertype of its target could hide such a borrow.
//!
//! ```compile_fail,E0515
//! use wakeline::OwnedRwLockReadGuard as Guard;
//! fn point<'s>(guard: Guard<()>, short: &'s fn(&'s ())) -> Guard<(), fn(&'s ())> {
//!     Guard::map::<_, fn(&'s ())>(guard, |_| short)
//! }
//! fn escape(guard: Guard<()>) -> Guard<(), fn(&'static ())> {
//!     let short: fn(&()) = |_| ();
//!     point(guard, &short)
//! }
//! ```
