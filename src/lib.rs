//! Async synchronisation primitives for any executor.
