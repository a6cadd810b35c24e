//! A predicate cannot borrow, as a leaked wait would leave it behind for others to run.
//!
//! ```compile_fail,E0373
//! let (monitor, wanted) = (wakeline::Monitor::new(0), 1);
//! let _wait = monitor.when(|&n| n == wanted);
//! ```
//!
//! ```compile_fail,E0373
//! let (monitor, wanted) = (wakeline::Monitor::new(0), 1);
//! let _wait = monitor.try_enter().unwrap().wait_until(|&n| n == wanted);
//! ```
//!
//! Other threads run it, so it has to be `Send`.
//!
//! ```compile_fail,E0277
//! let (monitor, wanted) = (wakeline::Monitor::new(0), std::rc::Rc::new(1));
//! let _wait = monitor.when(move |&n| n == *wanted);
//! ```
//!
//! Nothing borrowed from the data lasts across a wait.
//!
//! ```compile_fail,E0505
//! let monitor = wakeline::Monitor::new(0);
//! let guard = monitor.try_enter().unwrap();
//! let data = &*guard;
//! let _wait = guard.wait(wakeline::Condition::new(0));
//! assert_eq!(*data, 0);
//! ```
//!
//! A monitor's guard is invariant.
//!
//! ```compile_fail,E0597
//! let monitor = wakeline::Monitor::<&'static str>::new("");
//! let short = String::new();
//! let mut guard: wakeline::MonitorGuard<'_, &str> = monitor.try_enter().unwrap();
//! *guard = &short;
//! ```
