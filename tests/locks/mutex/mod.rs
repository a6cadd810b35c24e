//! `Mutex` and `FifoMutex`.

mod dormant;
mod guards;
mod order;
mod starvation;
mod traits;
