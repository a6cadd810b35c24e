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
