//! `Semaphore` and `FifoSemaphore`.

mod closing;
mod mass_wake;
mod order;
mod permits;
mod poll;
mod reduce;
