//! The four reader-writer locks.

/// Makes a test for each policy of each of these generic functions.
macro_rules! for_every_policy {
    ($($test:ident),* $(,)?) => {$(
        mod $test {
            use wakeline::policy::{Batched, Fifo, ReaderPriority, WriterPriority};

            #[test]
            fn batched() {
                super::$test::<Batched>();
            }

            #[test]
            fn writer_priority() {
                super::$test::<WriterPriority>();
            }

            #[test]
            fn reader_priority() {
                super::$test::<ReaderPriority>();
            }

            #[test]
            fn fifo() {
                super::$test::<Fifo>();
            }
        }
    )*};
}

mod auto_traits;
mod cancel;
mod congestion;
mod executors;
mod guards;
mod model;
mod order;
mod random;
mod upgrade;
