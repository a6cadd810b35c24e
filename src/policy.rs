//! Who goes first, and the types that are generic over it.
//!
//! Each family of locks is one type with a policy: [`Mutex<T>`](crate::Mutex) is
//! `GenericMutex<T, Barging>`, and [`FifoMutex<T>`](crate::FifoMutex) is `GenericMutex<T, Fifo>`.
//! You need this module only to name the guard of a lock whose policy is not the default, or to
//! write code for several policies.
//!
//! ```
//! use wakeline::policy::{GenericMutex, Policy};
//! use wakeline::{FifoMutex, Mutex};
//!
//! async fn bump<P: Policy>(counter: &GenericMutex<u32, P>) -> u32 {
//!     let mut count = counter.lock().await;
//!     *count += 1;
//!     *count
//! }
//!
//! # smol::block_on(async {
//! assert_eq!(bump(&Mutex::new(0)).await, 1);
//! assert_eq!(bump(&FifoMutex::new(1)).await, 2);
//! # });
//! ```

pub use crate::conditions::monitor::{Discipline, GenericMonitor, Hoare, Mesa};
pub use crate::locks::light_switch::SemaphoreRef;
pub use crate::locks::mutex::GenericMutex;
pub use crate::locks::policy::{Barging, Fifo, Policy};
pub use crate::locks::rwlock::{Batched, GenericRwLock, ReaderPriority, RwPolicy, WriterPriority};
pub use crate::locks::semaphore::GenericSemaphore;
