//! Running one test on both policies.

use wakeline::policy::{Barging, Fifo, GenericSemaphore, Policy};

/// A policy whose semaphore generic code can create.
pub trait AnyPolicy: Policy + Sized {
    fn semaphore(permits: usize) -> GenericSemaphore<Self>;
}

impl AnyPolicy for Barging {
    fn semaphore(permits: usize) -> GenericSemaphore<Self> {
        wakeline::Semaphore::new(permits)
    }
}

impl AnyPolicy for Fifo {
    fn semaphore(permits: usize) -> GenericSemaphore<Self> {
        wakeline::FifoSemaphore::new(permits)
    }
}

/// Makes two tests of each function that is generic over a policy.
#[macro_export]
macro_rules! on_both_policies {
    ($($test:ident),* $(,)?) => {$(
        mod $test {
            #[test]
            fn barging() {
                super::$test::<wakeline::policy::Barging>();
            }

            #[test]
            fn fifo() {
                super::$test::<wakeline::policy::Fifo>();
            }
        }
    )*};
}
